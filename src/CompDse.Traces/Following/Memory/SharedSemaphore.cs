namespace CompDse.Traces.Following;

/// <summary>
/// A semaphore that some threads raise and others lower. Its n-th post lets the n-th further take go on.
/// </summary>
internal sealed class SharedSemaphore
{
    private SharedSemaphore(List<(RecordedThread Thread, SyncCall Call)> calls, SyncLog log)
    {
        InitialCount = calls[0].Call.Count;
        var posts = new List<Section>();
        var takes = new List<Section>();
        foreach (var (thread, call) in calls)
        {
            if (call.Operation == SyncOperation.Post)
                posts.Add(new(thread, call.Site, call.Time));
            else if (TakeOf(thread, call, log) is { } take)
                takes.Add(take);
        }

        var takers = calls.Where(entry => entry.Call.Operation != SyncOperation.Post).ToList();
        Takers = [.. takers.Select(entry => entry.Thread).Distinct()];
        AreTakersAlike = takers.DistinctBy(entry => entry.Call.Site).Count() == 1;
        IsLock = posts.Exists(post => Takers.Contains(post.Thread));

        var afterInitial = takes.OrderBy(take => take.End).Skip(InitialCount).ToList();
        HasUnseenPosts = afterInitial.Count > posts.Count;
        foreach (var (post, take) in posts.Zip(afterInitial))
        {
            // A probe comes before its call, so a take that did not sleep may seem to precede its post.
            take.End = Math.Max(take.End, post.End);
            Items.Add(new(post, take));
        }
    }

    public int InitialCount { get; }

    public List<Handover> Items { get; } = [];

    public List<RecordedThread> Takers { get; }

    public bool AreTakersAlike { get; }

    /// <summary>Whether its takers raise it again themselves, so that it only limits how many run at once.</summary>
    public bool IsLock { get; }

    /// <summary>Whether it was lowered more often than this process raised it.</summary>
    public bool HasUnseenPosts { get; }

    /// <summary>Finds the semaphores that the threads of one process use.</summary>
    public static IEnumerable<SharedSemaphore> Of(List<RecordedThread> threads, SyncLog log)
    {
        var calls = threads.SelectMany(thread =>
            log.CallsOf(thread).Where(IsOfSemaphore).Select(call => (thread, call))
        );
        var bySemaphore = calls.OrderBy(entry => entry.call.Time).GroupBy(entry => entry.call.Target);
        return bySemaphore.Select(ofOne => new SharedSemaphore([.. ofOne], log));
    }

    private static bool IsOfSemaphore(SyncCall call) =>
        call.Operation is SyncOperation.Post or SyncOperation.AwaitPost or SyncOperation.PollPost;

    /// <returns>The take, or null if the call got nothing.</returns>
    private static Section? TakeOf(RecordedThread thread, SyncCall call, SyncLog log)
    {
        var take = new Section(thread, call.Site, call.Time);
        if (call.Operation == SyncOperation.PollPost)
            return call.Count > 0 ? take : null;

        var waits = FutexWaits.Between(thread, call.Time, log.NextCallAfter(thread, call.Time));
        if (waits.LastOrDefault(wait => FutexWaits.AddressOf(wait) == call.Target) is not { } last)
            return take;

        // The end of its process also wakes a thread that waits.
        if (last.In!.Result is null || FutexWaits.HasTimedOut(last))
            return null;

        take.Entered = last.Resumed;
        take.End = last.Resumed;
        return take;
    }
}
