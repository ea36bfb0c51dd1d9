using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using CompDse.Traces;

namespace CompDse.Recorder;

[InlineArray(16)]
internal struct ThreadName
{
    private byte _first;

    public readonly string Text =>
        Encoding.UTF8.GetString(((ReadOnlySpan<byte>)this).IndexOf((byte)0) is >= 0 and var end ? this[..end] : this);
}

/// <summary>A send, a receive, or the setting or handling of a timer, which has no link.</summary>
/// <param name="Start">In nanoseconds.</param>
/// <param name="End">In nanoseconds.</param>
/// <param name="Class">Which of those.</param>
/// <param name="Function">The system call, or what else caused it.</param>
/// <param name="Link">What pairs it.</param>
/// <param name="Amount">Bytes or nanoseconds.</param>
internal readonly record struct RecordedCall(
    long Start,
    long End,
    CallClass Class,
    string Function,
    Link? Link,
    long Amount = 0
)
{
    /// <summary>
    /// For a write to a stream, how many bytes the stream holds when this write is the last of them; 0 if the link's
    /// size applies.
    /// </summary>
    public int Capacity { get; init; }
}

/// <summary>A time on a core or in the run queue, with the number of events that it had the tracer record.</summary>
internal readonly record struct Turn(long Start, long End, int Core, int Events = 0, Affinity? Affinity = null)
{
    public bool IsRunning => Core != StatusInterval.InRunQueue;

    public long Length => End - Start;
}

/// <summary>What ended a wait. The thread is null for an interrupt or a program outside the recording.</summary>
internal sealed record Wake(
    long Time,
    RecordedThread? By = null,
    Invocation? During = null,
    bool IsFromTheNetwork = false,
    bool IsFromAnInterrupt = false
);

/// <summary>
/// A time off the core. Only the kernel's own locks, the disk and vfork make one that signals do not interrupt.
/// </summary>
internal sealed record Wait(long From, bool IsInterruptible, Invocation? In)
{
    public Wake? Wake { get; set; }

    /// <summary>Whether the thread had just asked in vain if a child has ended.</summary>
    public bool FollowsAPoll { get; init; }

    public long Resumed { get; set; } = long.MaxValue;
}

/// <summary>All that one thread did.</summary>
internal sealed class RecordedThread(int id, ThreadGroup group, DescriptorTable descriptors, long born)
{
    private long _since = born;
    private int _core = StatusInterval.InRunQueue,
        _events;
    private Wake? _early;

    /// <summary>The kernel's id of the thread, which an exec may change.</summary>
    public int Id { get; set; } = id;

    /// <summary>
    /// The id that the thread knows itself by, which differs inside a container. Null until a call has shown it.
    /// </summary>
    public long? OwnId { get; set; }

    public ThreadGroup Group => group;

    public DescriptorTable Descriptors { get; set; } = descriptors;

    public ThreadName Name { get; set; }

    public int? Priority { get; set; }

    /// <summary>Null unless cores were chosen for it or for an ancestor, as taskset does.</summary>
    public Affinity? Affinity { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>Whether its system calls cannot be followed, as it runs a 32-bit or a set-user-id program.</summary>
    public bool IsOpaque { get; set; }

    public Invocation? Current { get; set; }

    public long LastCallStart { get; set; }

    /// <summary>Whether it has asked in vain for an ended child since its last wait.</summary>
    public bool HasPolled { get; set; }

    /// <summary>The starts of the calls in which it found an ended child by asking, and not by waiting.</summary>
    public HashSet<long> SuccessfulPolls => field ??= [];

    /// <summary>The last moment at which it is known to have run.</summary>
    public long LastSeen { get; private set; } = born;

    /// <summary>The core that it is on, or <see cref="StatusInterval.InRunQueue"/> if it is on none.</summary>
    public int Core => _core;

    public bool IsRunning => _core != StatusInterval.InRunQueue;

    public long LastResumed => Waits is [.., var last] ? last.Resumed : 0;

    public List<Turn> Turns { get; } = [];

    public List<Wait> Waits { get; } = [];

    public List<RecordedCall> Calls { get; } = [];

    /// <summary>The first of some threads by name, and how many more there are.</summary>
    public static string Names(IReadOnlyCollection<RecordedThread> threads) =>
        $"'{threads.First().Name.Text}'{(threads.Count > 1 ? $" and {threads.Count - 1} more" : "")}";

    /// <summary>It is on a core, whether or not the switch to it was recorded.</summary>
    public void Runs(Moment at)
    {
        if (IsRunning && _core != at.Core)
            Leave(LastSeen);
        if (!IsRunning)
        {
            if (Waits is [.., { Resumed: long.MaxValue } wait])
                (wait.Resumed, _since) = (at.Time, Math.Max(wait.From, (wait.Wake ??= _early ?? new(at.Time)).Time));
            if (at.Time > _since)
                Turns.Add(new(_since, at.Time, StatusInterval.InRunQueue));
            _since = at.Time;
            _core = at.Core;
            _early = null;
        }

        LastSeen = Math.Max(LastSeen, at.Time);
        _events = _events + 1;
    }

    public void Leave(long time)
    {
        Turns.Add(new(_since, LastSeen = Math.Max(LastSeen, time), _core, _events, Affinity));
        _since = LastSeen;
        _core = StatusInterval.InRunQueue;
        _events = 0;
    }

    /// <summary>How long it was on a core between two times.</summary>
    public long RunningTime(long from, long to) => TimeInTurns(from, to, isRunning: true);

    /// <summary>How long it was in the run queue between two times.</summary>
    public long ReadyTime(long from, long to) => TimeInTurns(from, to, isRunning: false);

    public void BeginWait(long time, bool isInterruptible)
    {
        Waits.Add(new(time, isInterruptible, Current) { FollowsAPoll = HasPolled });
        HasPolled &= !isInterruptible;
    }

    /// <summary>A wake-up from another core may come just before the thread leaves its own.</summary>
    public void WokenBy(Wake wake)
    {
        if (!IsRunning && Waits is [.., { Resumed: long.MaxValue } wait])
            wait.Wake ??= wake;
        else
            _early = wake;
    }

    public void Follow(RecordedThread cause, long sent, string function, long start, long end)
    {
        var link = new Link(function) { Sent = 0, Received = 0 };
        cause.Calls.Add(new(sent, sent, CallClass.Send, function, link));
        Calls.Add(new(start, end, CallClass.Receive, function, link));
    }

    public void EndCall()
    {
        if (Current?.Reserved is { } reserved)
            Descriptors.Release(reserved);
        Current = null;
    }

    /// <summary>Notes a message of the present call, which ends now.</summary>
    public void Move(CallClass kind, Link link, long bytes, long now)
    {
        if (
            Current is { Kind: CallKind.Write } write
            && Waits is [.., { IsInterruptible: true } wait]
            && wait.From >= write.Covered
        )
        {
            (link.Queue ?? link.Root).FullAt.Add(wait.From);
        }

        Calls.Add(new(Current?.Covered ?? now, now, kind, Current?.Call.Name ?? "io", link, bytes));
        if (kind == CallClass.Receive && bytes == 0)
            link.Root.Ended = now;
        if (Current is { } call)
        {
            call.Covered = now;
            call.Link = link;
        }
    }

    private long TimeInTurns(long from, long to, bool isRunning)
    {
        var total = 0L;
        for (
            var at = ~CollectionsMarshal.AsSpan(Turns).BinarySearch(new EndsAfter(from));
            at < Turns.Count && Turns[at].Start < to;
            at++
        )
        {
            if (Turns[at].IsRunning == isRunning)
                total += Math.Max(0, Math.Min(to, Turns[at].End) - Math.Max(from, Turns[at].Start));
        }

        return total;
    }

    private readonly struct EndsAfter(long time) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => other.End > time ? -1 : 1;
    }
}
