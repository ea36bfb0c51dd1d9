namespace CompDse.Traces;

/// <summary>
/// Builds the body of an inferred task. Its reads and writes stand in their usual order, and the work between two of
/// them has a traced value for each job.
/// </summary>
internal sealed class JobBody(InferredTask task)
{
    /// <summary>
    /// Sleeps are left out if they take less than this share of the jobs' time. A sleep in the body costs every job its
    /// core, even a job that did not sleep.
    /// </summary>
    private const double LeastShareOfSleep = 0.02;

    private readonly List<BodyEvent> _events = [];

    /// <summary>For each job, the time up to which the events so far reach.</summary>
    private readonly long[] _reached = [.. task.Jobs.Select(job => job.Start)];

    public List<BodyEvent> Build(List<DataPassing> passings)
    {
        var reads = passings
            .Where(passing => passing.Reader == task && passing.Use != DataUse.Release)
            .Select(passing => new Access(passing.ReadAt, new(BodyEventKind.Read) { Topic = new(passing.Name) }));
        var writes = passings
            .Where(passing => passing.Writer == task)
            .Select(passing => new Access(passing.WrittenAt, WriteOf(passing)));

        foreach (var access in InOrder([.. writes, .. reads], passings))
        {
            if (access.Times.Count > 0)
                AddWorkUntil(job => access.Times.TryGetValue(job, out var time) ? time : null);
            _events.Add(access.Event);
        }

        AddWorkUntil(job => job.End);
        return _events;
    }

    private static double UsualPlaceOf(Access access) =>
        access.Times.Count == 0
            ? -1
            : Median.Of(
                access.Times.Select(entry =>
                    (double)(entry.Value - entry.Key.Start) / Math.Max(1, entry.Key.End - entry.Key.Start)
                )
            );

    /// <summary>A job that waited for a reply before it has made the request would wait for ever.</summary>
    private List<Access> InOrder(List<Access> accesses, List<DataPassing> passings)
    {
        var ordered = accesses.OrderBy(UsualPlaceOf).ToList();
        foreach (var reply in passings.Where(passing => passing.Reader == task && passing.Use == DataUse.Reply))
        {
            var request = reply;
            while (request.Writer != task)
                request = request.Writer.Trigger!;

            var requestIndex = ordered.FindIndex(access => access.Times == request.WrittenAt);
            var replyIndex = ordered.FindIndex(access => access.Times == reply.ReadAt);
            if (replyIndex < requestIndex)
                (ordered[replyIndex], ordered[requestIndex]) = (ordered[requestIndex], ordered[replyIndex]);
        }

        return ordered;
    }

    private BodyEvent WriteOf(DataPassing passing)
    {
        var counts = task.Jobs.ConvertAll(job => passing.WrittenAt.ContainsKey(job) ? 1L : 0L);

        // The trace lacks the samples that were sent before their reader's first job or after its last.
        var whileRead = counts[counts.IndexOf(1)..(counts.LastIndexOf(1) + 1)];
        var isInEveryJob = passing.IsAnswered || !(passing.Use == DataUse.Sample ? whileRead : counts).Contains(0);
        return new(BodyEventKind.Write)
        {
            Topic = new(passing.Name),
            Bytes = passing.Bytes,
            Count = isInEveryJob ? null : Sampler.OfObserved(counts),
        };
    }

    /// <param name="endOf">The time at which this work ends in a job, or null if the job has no such work.</param>
    private void AddWorkUntil(Func<InferredJob, long?> endOf)
    {
        var cycles = new List<long>();
        var sleeps = new List<long>();
        foreach (var (index, job) in task.Jobs.Index())
        {
            var from = _reached[index];
            var to = Math.Max(from, endOf(job) ?? from);
            cycles.Add(job.CyclesBetween(from, to));
            sleeps.Add(job.SleepBetween(from, to));
            _reached[index] = to;
        }

        if (cycles.Exists(count => count > 0) || _events.Count == 0)
            _events.Add(new(BodyEventKind.Compute) { Work = new(Sampler.OfObserved(cycles)) });
        if (sleeps.Sum() > LeastShareOfSleep * task.Jobs.Sum(job => job.End - job.Start))
        {
            var picoseconds = sleeps.ConvertAll(time => TraceTimes.ToPicoseconds(time));
            _events.Add(new(BodyEventKind.Sleep) { Time = Sampler.OfObserved(picoseconds) });
        }
    }

    /// <summary>A read or a write, with its time in each job that shows it.</summary>
    private sealed record Access(Dictionary<InferredJob, long> Times, BodyEvent Event);
}
