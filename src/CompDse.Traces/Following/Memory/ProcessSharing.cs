namespace CompDse.Traces.Following;

/// <summary>
/// Finds the queues and pools among the threads of one process, and adds their messages to the calls.
/// </summary>
internal sealed class ProcessSharing
{
    /// <summary>With fewer items or signals than this, threads only tell each other to start or to end.</summary>
    private const int FewestForTraffic = 4;

    /// <summary>Threads have fixed shares if one goes on for this many sections after another has ended.</summary>
    private const int SectionsAfterAnEnd = 4;

    private readonly HashSet<RecordedThread> _workers = [];

    /// <summary>The threads that a lock keeps from running side by side, so that they make no pool.</summary>
    private readonly HashSet<RecordedThread> _limited;

    public ProcessSharing(List<RecordedThread> threads, SyncLog log)
    {
        // The busiest locks come first, since a thread can be the worker of only one pool.
        var locks = SharedLock.Of(threads, log).OrderByDescending(mutex => mutex.Sections.Count).ToList();
        _limited = [.. locks.Where(mutex => mutex.IsHeldLong).SelectMany(mutex => mutex.Threads)];
        foreach (var semaphore in SharedSemaphore.Of(threads, log))
            FollowSemaphore(semaphore, threads);

        var queues = locks.ToDictionary(mutex => mutex, QueueSearch.In);
        var withQueue = locks.FindAll(mutex => queues[mutex] is not null);
        foreach (var mutex in withQueue.OrderBy(mutex => queues[mutex]!.MayOnlyGiveRoom))
            FollowQueue(mutex, queues[mutex]!);
        foreach (var mutex in locks.Except(withQueue).Where(mutex => !TryFollowBatches(mutex)).ToList())
            JudgeOtherUse(mutex);
        locks.ForEach(FollowExclusion);

        var meetings = new ThreadMeetings(threads, log);
        meetings.AddJoins();
        Explained.UnionWith(meetings.AddBarriers());
    }

    public List<RecordedPool> Pools { get; } = [];

    /// <summary>The threads whose way of working together has been seen.</summary>
    public HashSet<RecordedThread> Explained { get; } = [];

    public List<(Gap Gap, List<RecordedThread> Threads)> Doubts { get; } = [];

    private static void AddMessage(Handover handover, Link link)
    {
        var (put, take) = handover;
        var taken = take.Entered >= put.End ? take.Entered : take.End;
        put.Thread.Calls.Add(new(put.End, put.End, CallClass.Send, link.Kind, link));
        take.Thread.Calls.Add(new(take.Start, taken, CallClass.Receive, link.Kind, link));
    }

    private static Link NewLink(string kind) => new($"{InferredIds.Queue} {kind}") { Sent = 0, Received = 0 };

    /// <summary>
    /// Splits threads into sets whose lives do not overlap, as those of pools that follow each other.
    /// </summary>
    private static IEnumerable<List<RecordedThread>> Generations(List<RecordedThread> threads)
    {
        var generation = new List<RecordedThread>();
        var end = long.MaxValue;
        foreach (var thread in threads.OrderBy(thread => thread.Turns[0].Start))
        {
            if (thread.Turns[0].Start > end)
            {
                yield return generation;
                generation = [];
            }

            end = generation.Count == 0 ? thread.LastSeen : Math.Max(end, thread.LastSeen);
            generation.Add(thread);
        }

        yield return generation;
    }

    private void FollowSemaphore(SharedSemaphore semaphore, List<RecordedThread> threads)
    {
        if (semaphore.HasUnseenPosts)
            Doubts.Add((MemoryGaps.UnpairedSignals, threads));
        if (semaphore.IsLock)
        {
            Doubts.Add((MemoryGaps.UnpairedSignals, semaphore.Takers));
            return;
        }

        // A semaphore that begins above zero counts the room in a queue, and those that wait for room are no pool.
        if (semaphore.InitialCount > 0)
            semaphore.Items.ForEach(item => AddMessage(item, NewLink("room")));
        else
            AddItems(semaphore.Items, semaphore.Takers, semaphore.AreTakersAlike);
    }

    private void FollowQueue(SharedLock mutex, GuardedQueue queue)
    {
        var items = queue.Pairing.Items;

        // The workers of a pool that hand back buffers seem to take items, but wait for nothing there.
        var givesOnlyRoom = queue.MayOnlyGiveRoom && queue.Takers.Exists(_workers.Contains);
        if (!givesOnlyRoom)
            AddItems(items, queue.Takers, mutex.Kinds.Exists(kind => queue.Takers.TrueForAll(kind.Contains)));
        foreach (var room in queue.Pairing.Room())
            AddMessage(room, NewLink("room"));

        if (queue.HasUnseenLimit && items.Count >= FewestForTraffic)
            Doubts.Add((MemoryGaps.UnseenLimit, mutex.Threads));
    }

    private bool TryFollowBatches(SharedLock mutex)
    {
        var poolsBefore = Pools.Count;
        foreach (var workers in mutex.Kinds.SelectMany(Generations).Where(CanBePool))
        {
            if (new BatchSearch(mutex, workers).FindJobs() is { } jobs)
                AddItems(jobs, workers, areTakersAlike: true);
        }

        return Pools.Count > poolsBefore;
    }

    private bool CanBePool(List<RecordedThread> threads) =>
        threads.Count > 1 && !threads.Exists(thread => _workers.Contains(thread) || _limited.Contains(thread));

    private void AddItems(List<Handover> items, List<RecordedThread> takers, bool areTakersAlike)
    {
        if (items.Count >= FewestForTraffic)
            Explained.UnionWith(takers.Concat(items.Select(item => item.Put.Thread)));

        foreach (var generation in Generations(takers))
        {
            var own = items.FindAll(item => generation.Contains(item.Take.Thread));
            var isShared = generation.Count > 1 && own.Count > generation.Count;
            if (isShared && areTakersAlike && CanBePool(generation))
            {
                var pool = new RecordedPool(generation, NewLink("job"));
                Pools.Add(pool);
                _workers.UnionWith(generation);
                own.ForEach(job => AddMessage(job, pool.Jobs));
                continue;
            }

            own.ForEach(item => AddMessage(item, NewLink("item")));
            if (isShared)
                Doubts.Add((MemoryGaps.UnlikeTakers, generation));
        }
    }

    private void JudgeOtherUse(SharedLock mutex)
    {
        if (mutex.Sections.Count(section => section.Signalled is not null) >= FewestForTraffic)
        {
            Doubts.Add((MemoryGaps.UnpairedSignals, mutex.Threads));
            return;
        }

        foreach (var alike in mutex.Kinds.SelectMany(Generations).Where(alike => alike.Count > 1))
        {
            var sections = alike.ConvertAll(thread => mutex.ByThread[thread].ToList());
            var firstEnd = alike.Min(thread => thread.LastSeen);
            var hasEqualShares = sections.TrueForAll(own =>
                own.Count == sections[0].Count && own.Count >= FewestForTraffic
            );
            var goesOnAlone = sections.Exists(own =>
                own.Count(section => section.Start > firstEnd) >= SectionsAfterAnEnd
            );
            if (hasEqualShares || goesOnAlone)
                Explained.UnionWith(alike);
        }
    }

    // Which threads meet at a lock is chance. If they hold it only briefly, their waits for it are left out, as those
    // for the kernel's own locks are.
    private void FollowExclusion(SharedLock mutex)
    {
        if (mutex.IsHeldLong)
        {
            Doubts.Insert(0, (MemoryGaps.LongLock, mutex.Threads));
            return;
        }

        foreach (var thread in mutex.Threads)
            thread.Waits.RemoveAll(wait => FutexWaits.AddressOf(wait) == mutex.Address);
    }
}
