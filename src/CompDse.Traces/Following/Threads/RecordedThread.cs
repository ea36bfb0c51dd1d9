using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>All that one thread did: its turns on the cores, its waits and its calls.</summary>
internal sealed class RecordedThread(int id, ThreadGroup group, DescriptorTable descriptors, long born)
{
    /// <summary>When the present turn, on a core or in the run queue, began.</summary>
    private long _turnStart = born;

    private int _eventsInTurn;

    /// <summary>A wake-up that came before the thread had left its core.</summary>
    private Wake? _earlyWake;

    /// <summary>The kernel's id of the thread, which an exec may change.</summary>
    public int Id { get; set; } = id;

    /// <summary>
    /// The id that the thread knows itself by, which differs inside a container. Null until a call has shown it.
    /// </summary>
    public long? OwnId { get; set; }

    public ThreadGroup Group => group;

    /// <summary>The thread that made it, if that was recorded.</summary>
    public RecordedThread? Creator { get; init; }

    public DescriptorTable Descriptors { get; set; } = descriptors;

    public ThreadName Name { get; set; }

    public PriorityHistory Priorities { get; } = new();

    /// <summary>The priority that the thread had for the longest time, in the kernel's numbering.</summary>
    public int? Priority => Priorities.Usual;

    /// <summary>
    /// The cores that were chosen for the thread or for an ancestor, as taskset does, or null if none were.
    /// </summary>
    public Affinity? Affinity { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>Whether its system calls cannot be followed, as it runs a 32-bit or a set-user-id program.</summary>
    public bool IsOpaque { get; set; }

    /// <summary>The system call that the thread is in, if that call is followed.</summary>
    public Invocation? CurrentCall { get; set; }

    public long LastCallStart { get; set; }

    /// <summary>Whether it has asked in vain for an ended child since its last wait.</summary>
    public bool HasPolled { get; set; }

    /// <summary>The starts of the calls in which it found an ended child by asking, and not by waiting.</summary>
    public HashSet<long> SuccessfulPolls => field ??= [];

    /// <summary>The last moment at which it is known to have run.</summary>
    public long LastSeen { get; private set; } = born;

    /// <summary>The core that it is on, or <see cref="StatusInterval.InRunQueue"/> if it is on none.</summary>
    public int Core { get; private set; } = StatusInterval.InRunQueue;

    public bool IsRunning => Core != StatusInterval.InRunQueue;

    /// <summary>When the thread's last wait ended, or 0 if it has not waited.</summary>
    public long LastResumed => Waits is [.., var last] ? last.Resumed : 0;

    public List<Turn> Turns { get; } = [];

    public List<Wait> Waits { get; } = [];

    public List<RecordedCall> Calls { get; } = [];

    /// <summary>The first of some threads by name, and how many more there are.</summary>
    public static string Names(IReadOnlyCollection<RecordedThread> threads)
    {
        var first = $"'{threads.First().Name.Text}'";
        return threads.Count > 1 ? $"{first} and {threads.Count - 1} more" : first;
    }

    /// <summary>
    /// Notes an event that shows the thread on a core, whether or not the switch to that core was recorded.
    /// </summary>
    public void SeeRunning(EventContext context)
    {
        if (IsRunning && Core != context.Core)
            LeaveCore(LastSeen);
        if (!IsRunning)
            EnterCore(context.Core, context.Time);

        LastSeen = Math.Max(LastSeen, context.Time);
        _eventsInTurn++;
    }

    public void LeaveCore(long time)
    {
        LastSeen = Math.Max(LastSeen, time);
        Turns.Add(new(_turnStart, LastSeen, Core, _eventsInTurn, Affinity));
        _turnStart = LastSeen;
        _eventsInTurn = 0;
        Core = StatusInterval.InRunQueue;
    }

    /// <summary>How long it was on a core between two times.</summary>
    public long RunningTime(long from, long to) => TimeInTurns(from, to, isRunning: true);

    /// <summary>How long it was in the run queue between two times.</summary>
    public long ReadyTime(long from, long to) => TimeInTurns(from, to, isRunning: false);

    /// <summary>The last moment up to a time at which it was on a core, or null if it had not run by then.</summary>
    public long? LastRunningBy(long time)
    {
        var index = Math.Min(IndexOfTurnEndingAfter(time), Turns.Count - 1);
        while (index >= 0 && (!Turns[index].IsRunning || Turns[index].Start > time))
            index--;
        return index < 0 ? null : Math.Min(time, Turns[index].End);
    }

    /// <summary>The wait in which it was at a time, counted until it ran again, if there is one.</summary>
    public Wait? WaitAt(long time)
    {
        var index = ~CollectionsMarshal.AsSpan(Waits).BinarySearch(new ResumesFrom(time));
        return index < Waits.Count && Waits[index].From <= time ? Waits[index] : null;
    }

    /// <summary>The starts and the ends of the thread's calls, in order of time.</summary>
    public IEnumerable<CallEdge> CallEdges()
    {
        var edges = new List<CallEdge>(2 * Calls.Count);
        foreach (var call in Calls.OrderBy(call => call.Start))
        {
            edges.Add(new(call.Start, IsEnd: false, call));
            edges.Add(new(call.End, IsEnd: true, call));
        }

        return edges.InOrderOf(edge => edge.Time);
    }

    public void BeginWait(long time, bool isInterruptible)
    {
        Waits.Add(new(time, isInterruptible, CurrentCall) { FollowsAPoll = HasPolled });
        if (isInterruptible)
            HasPolled = false;
    }

    /// <summary>Notes a wake-up. One from another core may come just before the thread leaves its own core.</summary>
    public void AddWake(Wake wake)
    {
        if (!IsRunning && Waits is [.., { HasEnded: false } wait])
            wait.Wake ??= wake;
        else
            _earlyWake = wake;
    }

    /// <summary>Makes this thread wait for another, by a message of no bytes.</summary>
    /// <param name="cause">The thread that sends the message.</param>
    /// <param name="sent">When that thread sends it.</param>
    /// <param name="function">The word for the dependency in the trace.</param>
    /// <param name="start">When this thread's receive starts.</param>
    /// <param name="end">When this thread's receive ends.</param>
    public void DependOn(RecordedThread cause, long sent, string function, long start, long end)
    {
        var link = new Link(function) { Sent = 0, Received = 0 };
        cause.Calls.Add(new(sent, sent, CallClass.Send, function, link));
        Calls.Add(new(start, end, CallClass.Receive, function, link));
    }

    /// <summary>Makes the thread begin with a message from the environment, which keeps its traced time.</summary>
    public void AwaitLaunch(ExternalPeer launcher, long? time = null)
    {
        var start = time ?? Turns[0].Start;
        var link = new Link(launcher.Name) { Received = 0, Writer = launcher };
        Calls.Insert(0, new(start, start, CallClass.Receive, launcher.Name, link));
    }

    public void EndCall()
    {
        if (CurrentCall?.Reserved is { } reserved)
            Descriptors.Release(reserved);
        CurrentCall = null;
    }

    /// <summary>Notes a message of the present call, which ends now.</summary>
    public void AddTransfer(CallClass kind, Link link, long bytes, long now)
    {
        // A write that had to wait has found the buffer full.
        var call = CurrentCall;
        if (
            call is { Kind: CallKind.Write }
            && Waits is [.., { IsInterruptible: true } wait]
            && wait.From >= call.NextMessageStart
        )
        {
            (link.Queue ?? link.Root).FullAt.Add(wait.From);
        }

        // A read that gets less than it has asked for has taken all there was.
        if (call is { Call.Name: "read" or "recvfrom" } && bytes < call[2])
            link.Root.WasEmptied = true;

        var start = call?.NextMessageStart ?? now;
        Calls.Add(new(start, now, kind, call?.Call.Name ?? "io", link, bytes));
        if (kind == CallClass.Receive && bytes == 0)
            link.Root.Ended = now;

        if (call is not null)
        {
            call.NextMessageStart = now;
            call.Link = link;
        }
    }

    private void EnterCore(int core, long time)
    {
        // After a wait, the time in the run queue begins at the wake-up. If no wake-up was recorded, there is no such
        // time.
        if (Waits is [.., { HasEnded: false } wait])
        {
            wait.Wake ??= _earlyWake ?? new(time);
            wait.Resumed = time;
            _turnStart = Math.Max(wait.From, wait.Wake.Time);
        }

        if (time > _turnStart)
            Turns.Add(new(_turnStart, time, StatusInterval.InRunQueue));

        _turnStart = time;
        _earlyWake = null;
        Core = core;
    }

    // The search never finds an equal turn, so it gives the complement of the index of the first turn that ends later.
    private int IndexOfTurnEndingAfter(long time) =>
        ~CollectionsMarshal.AsSpan(Turns).BinarySearch(new EndsAfter(time));

    private long TimeInTurns(long from, long to, bool isRunning)
    {
        var total = 0L;
        foreach (var turn in CollectionsMarshal.AsSpan(Turns)[IndexOfTurnEndingAfter(from)..])
        {
            if (turn.Start >= to)
                break;
            if (turn.IsRunning == isRunning)
                total += Math.Max(0, Math.Min(to, turn.End) - Math.Max(from, turn.Start));
        }

        return total;
    }

    /// <summary>A search key that sorts just before the first turn that ends after a time.</summary>
    private readonly struct EndsAfter(long time) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => other.End > time ? -1 : 1;
    }

    /// <summary>A search key that sorts just before the first wait that lasts until a time.</summary>
    private readonly struct ResumesFrom(long time) : IComparable<Wait>
    {
        public int CompareTo(Wait? other) => other!.Resumed >= time ? -1 : 1;
    }
}
