namespace CompDse.Traces.Following;

/// <summary>
/// Finds a pool whose jobs come in batches: all are there when the workers start, or one signal announces many. Its
/// mark is that no worker takes a job after another worker has found none. Threads with fixed shares, which lock only
/// to exclude each other, go on after the first of them is done.
/// </summary>
internal sealed class BatchSearch(SharedLock mutex, List<RecordedThread> workers)
{
    /// <summary>
    /// What a worker does before its first take and after its last look is less than this share of a job.
    /// </summary>
    private const double EdgeShare = 0.5;

    /// <summary>The nanoseconds that a thread may need in any case to start or to end.</summary>
    private const long StartOrEnd = 300_000;

    private readonly List<Section> _sections = mutex.Sections.FindAll(section => workers.Contains(section.Thread));

    /// <returns>The jobs, or null if the workers do not behave as a pool.</returns>
    public List<Handover>? FindJobs()
    {
        var choices = SectionChoices.OfTakes(_sections).Where(LookLikeTakes).OrderBy(takes => takes.Count);
        return choices.Select(PairWithBatches).FirstOrDefault(jobs => jobs is not null);
    }

    private static bool GetsJob(Section take) => take is { IsLast: false, HasTimedOut: false };

    // A worker looks for a job before it works, and ends when it finds none at the place where it found the others.
    private bool LookLikeTakes(List<Section> takes)
    {
        var jobs = takes.FindAll(GetsJob);
        var lastLooks = takes.FindAll(take => take.IsLast);
        if (jobs.Count <= workers.Count || lastLooks.Count < workers.Count)
            return false;

        var byWorker = takes.GroupBy(take => take.Thread).ToList();
        var work = byWorker.Sum(own => FutexWaits.BusyTime(own.Key, own.First().End, own.Last().Start));
        var edge = Math.Max(StartOrEnd, EdgeShare * work / jobs.Count);
        var meanBefore = byWorker.Average(own => FutexWaits.BusyTime(own.Key, 0, own.First().Start));
        var meanAfter = lastLooks.Average(look => look.BusyAfter);

        // Threads with equal shares may end together by chance, so equal counts need one place for all takes.
        var hasEqualCounts = byWorker.DistinctBy(own => own.Count()).Count() == 1;
        var hasOneSite = takes.DistinctBy(take => take.Site).Count() == 1;
        return meanBefore <= edge && meanAfter <= edge && (hasOneSite || !hasEqualCounts);
    }

    private List<Handover>? PairWithBatches(List<Section> takes)
    {
        var others = mutex.Sections.FindAll(section => !workers.Contains(section.Thread));
        var jobTakes = takes.FindAll(GetsJob);

        // A thread that keeps coming to the lock without a signal may be adding jobs, for which the workers poll.
        var silentVisits = others.Count(section =>
            section is { Signalled: null, Waits: null }
            && section.End > jobTakes[0].End
            && section.End < jobTakes[^1].End
        );
        var puts = others.FindAll(section => section.Signalled is not null);
        if (silentVisits > puts.Count + 1)
            return null;

        var emptyAt = takes
            .SelectMany(take => take.Waits ?? [])
            .Concat(takes.Where(take => take.IsLast).Select(take => take.End));
        return Pair(jobTakes, puts, [.. emptyAt.Order()]);
    }

    private List<Handover>? Pair(List<Section> takes, List<Section> puts, List<long> emptyAt)
    {
        var putTimes = puts.ConvertAll(put => put.End);
        var putHint = 0;
        var emptyHint = 0;
        var start = StartOfFirstWorker();
        var jobs = new List<Handover>();
        foreach (var take in takes)
        {
            var putIndex = putTimes.Seek(take.End, ref putHint);
            var emptyIndex = emptyAt.Seek(take.End, ref emptyHint);
            var lastEmpty = emptyIndex < 0 ? long.MinValue : emptyAt[emptyIndex];
            var put = putIndex < 0 ? start : puts[putIndex];
            if (put is null || lastEmpty > put.End)
                return null;

            // Unless the queue ran empty in between, nothing shows where one batch ends and the next begins. The
            // signal that follows the first batch may only tell the workers to end when they have done it.
            if (jobs is [.., var previous] && previous.Put != put && lastEmpty < previous.Put.End)
            {
                if (!put.IsLast)
                    return null;
                put = previous.Put;
            }

            jobs.Add(new(put, take));
        }

        return jobs;
    }

    private Section? StartOfFirstWorker()
    {
        var first = workers.MinBy(worker => worker.Turns[0].Start)!;
        return first.Creator is { } creator ? new(creator, site: default, first.Turns[0].Start) : null;
    }
}
