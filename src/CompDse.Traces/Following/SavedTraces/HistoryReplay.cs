using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>Passes the events of a saved kernel trace to a transcript, as the recorder passes its own.</summary>
internal sealed class HistoryReplay
{
    private readonly KernelHistory _history;
    private readonly IReadOnlySet<TracedThread> _chosen;
    private readonly Dictionary<int, RecordedThread> _threadsByKey = [];

    /// <summary>The latest chosen thread of each process, with which a further thread shares its descriptors.</summary>
    private readonly Dictionary<int, RecordedThread> _threadsByProcess = [];

    public HistoryReplay(KernelHistory history, IReadOnlySet<TracedThread> chosen)
    {
        _history = history;
        _chosen = chosen;
        Numbering = new(history.Events);
        history.Events.ForEach(Follow);
        Transcript.End(history.Span.End);
    }

    public Transcript Transcript { get; } = new(new Machine());

    public CallNumbering Numbering { get; }

    /// <summary>Whether the trace shows any read or write of a chosen thread.</summary>
    public bool HasTransfers { get; private set; }

    /// <summary>What a chosen thread did, or null for any other thread.</summary>
    public RecordedThread? this[int key] => _threadsByKey.GetValueOrDefault(key);

    private void Follow(LoggedEvent logged)
    {
        var context = logged.Context;
        Transcript.OnAnyEvent(context);
        switch (logged.Event)
        {
            case SwitchEvent change:
                Adopt(change.Next.Id, context.Time);
                var name = this[context.Thread]?.Name ?? default;
                Transcript.OnSwitch(context, name, (int)(change.Priority ?? 0), change.State, change.Next.Id);
                break;
            case WakeUpEvent wakeUp when wakeUp.Kind == _history.Coverage.WakeUps:
                // A thread that slept when tracing began still depends on the thread that wakes it.
                Adopt(wakeUp.Woken.Id, context.Time)?.BeginWait(context.Time, isInterruptible: true);
                Transcript.OnWakeUp(context, wakeUp.Woken.Id);
                break;
            case ForkEvent fork:
                FollowFork(context, _history.Threads[fork.Child.Id]!);
                break;
            case CallEvent call when Numbering.Heeds(call) && this[context.Thread] is { } caller:
                FollowCall(context, caller, call);
                break;
        }
    }

    /// <summary>Begins to follow a chosen thread whose parent is not followed.</summary>
    /// <returns>The thread, or null if it is not chosen or is followed already.</returns>
    private RecordedThread? Adopt(int key, long time)
    {
        if (this[key] is not null || _history.Threads[key] is not { } traced || !_chosen.Contains(traced))
            return null;

        var siblings = _threadsByProcess.GetValueOrDefault(traced.ProcessId)?.Group.Threads;
        var thread = Transcript.Adopt(key, time, siblings?.FindLast(sibling => !sibling.HasEnded));
        Note(traced, thread);
        return thread;
    }

    private void Note(TracedThread traced, RecordedThread thread)
    {
        thread.Name = ThreadName.Of(traced.Name);
        _threadsByKey[traced.Key] = thread;
        _threadsByProcess[traced.ProcessId] = thread;
    }

    private void FollowFork(EventContext context, TracedThread child)
    {
        if (this[context.Thread] is not { } parent || !_chosen.Contains(child))
        {
            Adopt(child.Key, context.Time);
            return;
        }

        var isThread =
            child.ProcessId != child.Id
            || (parent.CurrentCall is { Call.Name: "clone" } clone && (clone[0] & CloneFlags.IsThread) != 0);
        Transcript.OnClone(context, child.Key, isThread ? CloneFlags.IsThread | CloneFlags.SharesFiles : 0);
        Note(child, Transcript.Threads[^1]);
    }

    private void FollowCall(EventContext context, RecordedThread caller, CallEvent callEvent)
    {
        var known = Numbering.CallOf(callEvent);
        if (callEvent is CallEntryEvent entry)
        {
            HasTransfers |= known?.Kind is CallKind.Read or CallKind.Write;
            Transcript.OnCallEntry(context, known, entry.Arguments);
        }
        else if (callEvent is CallReturnEvent exit)
        {
            var isUnnamed = exit is { Call: null, Number: null };
            var stack = new UserStack(
                caller.CurrentCall?.DescriptorArray ?? 0,
                MemoryMarshal.AsBytes<int>(exit.Descriptors)
            );
            Transcript.OnCallReturn(context, isUnnamed ? caller.CurrentCall?.Call : known, exit.Result, stack);
        }
    }
}
