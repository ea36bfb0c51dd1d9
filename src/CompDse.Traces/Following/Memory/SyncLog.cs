using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>The calls by which threads have synchronised, as probes on the C library showed them.</summary>
/// <param name="threadOf">Gives the living thread that has an id.</param>
internal sealed class SyncLog(Func<int, RecordedThread?> threadOf)
{
    /// <summary>
    /// A thread's handle is the address of its record in the C library, which is no larger than this.
    /// </summary>
    private const int ThreadRecordBytes = 4096;

    private readonly Dictionary<RecordedThread, List<SyncCall>> _calls = [];
    private readonly Dictionary<ThreadGroup, List<ThreadStart>> _starts = [];

    /// <summary>The time from which the calls are missing. A log without probes lacks them from the start.</summary>
    public long CompleteUntil { get; set; } = long.MinValue;

    /// <summary>Why calls are missing and what the user can do, in sentences that follow "since".</summary>
    public string Shortfall { get; set; } = "their locks were not watched.";

    public List<SyncCall> CallsOf(RecordedThread thread) => _calls.GetValueOrDefault(thread) ?? [];

    /// <summary>The time of a thread's first call after a time, or <see cref="long.MaxValue"/>.</summary>
    public long NextCallAfter(RecordedThread thread, long time)
    {
        var calls = CallsOf(thread);
        var index = ~CollectionsMarshal.AsSpan(calls).BinarySearch(new Follows(time));
        return index < calls.Count ? calls[index].Time : long.MaxValue;
    }

    /// <summary>
    /// Whether two threads, by their ids, are recorded, and one of them began while there were probes.
    /// </summary>
    public bool WasEitherWatched(int firstId, int secondId) =>
        threadOf(firstId) is { } first && threadOf(secondId) is { } second && (WasWatched(first) || WasWatched(second));

    public void OnCall(int threadId, SyncCall call)
    {
        if (threadOf(threadId) is not { } thread)
            return;

        _calls.TryAdd(thread, []);
        _calls[thread].Add(call);
    }

    /// <summary>Notes that a thread has told the kernel an address within its record, as each does first.</summary>
    /// <returns>Whether the thread is the first of its process.</returns>
    public bool OnThreadStart(int threadId, long time, long address)
    {
        if (threadOf(threadId) is not { } thread)
            return false;

        _starts.TryAdd(thread.Group, []);
        _starts[thread.Group].Add(new(thread, time, address));
        return thread == thread.Group.Threads[0];
    }

    /// <summary>The thread that a join waits for. A later thread may get the same handle.</summary>
    public RecordedThread? JoinedBy(RecordedThread joiner, SyncCall join)
    {
        var starts = _starts.GetValueOrDefault(joiner.Group) ?? [];
        var index = starts.FindLastIndex(start =>
            start.Time <= join.Time && start.Address - join.Target is >= 0 and < ThreadRecordBytes
        );
        return index < 0 ? null : starts[index].Thread;
    }

    private bool WasWatched(RecordedThread thread) =>
        (thread.Turns is [var first, ..] ? first.Start : thread.LastSeen) <= CompleteUntil;

    private readonly record struct ThreadStart(RecordedThread Thread, long Time, long Address);

    /// <summary>A search key that sorts just before the first call after a time.</summary>
    private readonly struct Follows(long time) : IComparable<SyncCall>
    {
        public int CompareTo(SyncCall other) => other.Time > time ? -1 : 1;
    }
}
