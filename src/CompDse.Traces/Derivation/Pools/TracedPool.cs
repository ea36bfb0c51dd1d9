namespace CompDse.Traces;

/// <summary>Cuts the time of a pool's workers into jobs, and says whether a task can stand for them.</summary>
internal sealed class TracedPool
{
    /// <summary>The nanoseconds that a thread may run after the last thing that it does for a job.</summary>
    private const long Trifle = 300_000;

    /// <summary>
    /// The workers may depend on others within this share of their jobs, and for this share of their time.
    /// </summary>
    private const double NegligibleShare = 0.05;

    private readonly TracedMode _mode;
    private readonly string _jobId;

    /// <param name="mode">The mode.</param>
    /// <param name="workers">The indices of the workers.</param>
    /// <param name="jobId">The id of the messages that hand out the jobs.</param>
    public TracedPool(TracedMode mode, List<int> workers, string jobId)
    {
        _mode = mode;
        _jobId = jobId;
        Indices = [.. workers];
        Workers = workers.ConvertAll(index => mode.Processes[index]);
        Running = Workers.Sum(worker => worker.Timeline.Running(mode.Span.Start, mode.Span.End));

        // What the workers do before their first jobs need not wait for those. If it is much, it makes jobs of its own.
        var preparation = Workers.Sum(worker => worker.Timeline.Running(mode.Span.Start, FirstTakeOf(worker)));
        var startsAreJobs = preparation > Math.Max(NegligibleShare * Running, Trifle * Workers.Count);
        Jobs = [.. Workers.SelectMany(worker => JobsOf(worker, startsAreJobs)).OrderBy(job => job.PutAt)];
    }

    public HashSet<int> Indices { get; }

    /// <summary>The threads. The first gives the pool its name.</summary>
    public List<TracedProcess> Workers { get; }

    /// <summary>The jobs in the order in which they were handed out.</summary>
    public List<PoolJob> Jobs { get; }

    private long Running { get; }

    /// <summary>Whether a worker does hardly any work from a time to the end of a job.</summary>
    public static bool IsDoneBy(PoolJob job, long time) =>
        job.Span.Start <= time && job.Worker.Timeline.Running(time, job.Span.End) <= Trifle;

    /// <returns>Why a task cannot stand for the workers, or null if one can.</returns>
    public string? FindObstacle()
    {
        if (Jobs.Count == 0)
            return $"none of them took a message '{_jobId}' from a replayed process";
        if (Jobs.Exists(job => Indices.Contains(job.Put.Process)))
            return "they hand out jobs to each other";
        if (Workers.Exists(worker => worker.PeriodicTimers.All.Count > 0))
            return "they have periodic timers";
        if (
            Workers.Exists(worker =>
                Array.Exists(worker.Calls, call => call is { Class: CallClass.Receive, Pairing: Pairing.Topic })
            )
        )
            return "they wait for another pool";

        var waits = Jobs.ConvertAll(job => WaitsWithin(job).ToList());
        var waitingJobs = waits.Count(ofJob => ofJob.Count > 0);
        var isOften = waitingJobs > Math.Max(NegligibleShare * Jobs.Count, Workers.Count);
        var isLong = waits.Sum(ofJob => ofJob.Sum()) > NegligibleShare * Running;
        return isOften || isLong ? "they wait for other messages within their jobs" : null;
    }

    /// <summary>For each receive that work of the job follows, how long the worker was blocked before it.</summary>
    private static IEnumerable<long> WaitsWithin(PoolJob job)
    {
        var calls = job.Worker.Calls;
        var (first, count) = job.Calls.GetOffsetAndLength(calls.Length);

        // A worker's last receive tells it to end, which may take long if its process ends with it.
        var isLastJob = first + count == calls.Length;
        var shutdown = isLastJob ? Array.FindLastIndex(calls, call => call.Class == CallClass.Receive) : -1;
        for (var index = first; index < first + count; index++)
        {
            if (index == shutdown)
                continue;
            if (
                calls[index] is { Class: CallClass.Receive, Pairing: not Pairing.None } call
                && !IsDoneBy(job, call.End)
            )
                yield return job.Worker.Timeline.Blocked(calls[index - 1].End, call.End);
        }
    }

    private bool IsTake(Call call) => call.IsPairedReceive && _mode.Vocabulary.IdText(call.Id) == _jobId;

    private long FirstTakeOf(TracedProcess worker) =>
        worker.Calls.Where(IsTake).Select(call => call.Start).FirstOrDefault(_mode.Span.End);

    private IEnumerable<PoolJob> JobsOf(TracedProcess worker, bool startIsAJob)
    {
        var calls = worker.Calls;
        var takes = Enumerable
            .Range(0, calls.Length)
            .Where(index => IsTake(calls[index]) || (index == 0 && startIsAJob && calls[0].IsPairedReceive))
            .ToList();
        foreach (var (number, index) in takes.Index())
        {
            var take = calls[index];
            var next = number + 1 < takes.Count ? takes[number + 1] : calls.Length;
            var start = number == 0 ? _mode.Span.Start : take.Start;
            var end = next < calls.Length ? calls[next].Start : _mode.Span.End;
            yield return new(worker, take.Partner, take.PartnerInstant, new(start, end), (index + 1)..next);
        }
    }
}
