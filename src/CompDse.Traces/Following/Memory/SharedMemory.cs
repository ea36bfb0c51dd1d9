namespace CompDse.Traces.Following;

/// <summary>
/// Turns what the threads of each process did with locks, conditions and semaphores into messages of no bytes, finds
/// the pools, and notes the threads of which too little is known.
/// </summary>
internal sealed class SharedMemory
{
    /// <summary>A thread matters if it ran for this share of the time of its process's busiest thread.</summary>
    private const double NotableShare = 0.02;

    /// <summary>
    /// The nanoseconds that a thread must also have run to matter, which are more than its start takes.
    /// </summary>
    private const long NotableTime = 5_000_000;

    private readonly SyncLog _log;
    private readonly Gaps _gaps;
    private readonly Gap _unwatched;
    private readonly HashSet<(Gap Gap, RecordedThread Thread)> _counted = [];

    private SharedMemory(SyncLog log, Gaps gaps)
    {
        _log = log;
        _gaps = gaps;
        _unwatched = MemoryGaps.Unwatched(log.Shortfall);
    }

    public List<RecordedPool> Pools { get; } = [];

    /// <summary>The threads that may depend on others of their process, or share work with them, unseen.</summary>
    public HashSet<RecordedThread> Doubted { get; } = [];

    /// <summary>Adds the dependencies to the calls of threads whose waits have not been explained yet.</summary>
    public static SharedMemory Follow(List<RecordedThread> threads, SyncLog log, Gaps gaps)
    {
        var memory = new SharedMemory(log, gaps);
        foreach (var process in threads.Where(thread => thread.Turns.Count > 0).GroupBy(thread => thread.Group))
        {
            if (process.Count() > 1)
                memory.FollowProcess([.. process]);
        }

        return memory;
    }

    // What the first thread does before any other starts, or after all others have ended, is not shared.
    private static List<RecordedThread> NotableOf(List<RecordedThread> threads)
    {
        var from = threads.Skip(1).Min(thread => thread.Turns[0].Start);
        var to = threads.Skip(1).Max(thread => thread.LastSeen);
        var times = threads.ToDictionary(thread => thread, thread => thread.RunningTime(from, to));
        var least = Math.Max(NotableTime, NotableShare * times.Values.Max());
        return threads.FindAll(thread => times[thread] >= least);
    }

    /// <summary>The threads that have passed bytes to another of the list, or got bytes from one.</summary>
    private static IEnumerable<RecordedThread> WithMessagesAmong(List<RecordedThread> threads)
    {
        var uses = threads.SelectMany(thread =>
            thread.Calls.Where(call => call is { Link: not null, Amount: > 0 }).Select(call => (thread, call))
        );
        var links = uses.GroupBy(use => use.call.Link!.Root)
            .Where(link => link.DistinctBy(use => use.call.Class).Count() > 1);
        var users = links.Select(link => link.Select(use => use.thread).Distinct().ToList());
        return users.Where(ofLink => ofLink.Count > 1).SelectMany(ofLink => ofLink);
    }

    private void FollowProcess(List<RecordedThread> threads)
    {
        var notable = NotableOf(threads);
        if (threads.Exists(thread => thread.LastSeen > _log.CompleteUntil))
        {
            Doubt(_unwatched, notable);
            return;
        }

        var process = new ProcessSharing(threads, _log);
        Pools.AddRange(process.Pools);
        foreach (var (gap, involved) in process.Doubts)
        {
            if (involved.Exists(notable.Contains))
                Doubt(gap, involved);
        }

        var unexplained = notable.Except(process.Explained).Except(Doubted).Except(WithMessagesAmong(threads));
        if (unexplained.Any())
            Doubt(MemoryGaps.NoQueueSeen, notable);
    }

    private void Doubt(Gap gap, List<RecordedThread> threads)
    {
        if (threads.Count < 2)
            return;

        Doubted.UnionWith(threads);
        foreach (var thread in threads)
        {
            if (_counted.Add((gap, thread)))
                _gaps.Add(gap, thread);
        }
    }
}
