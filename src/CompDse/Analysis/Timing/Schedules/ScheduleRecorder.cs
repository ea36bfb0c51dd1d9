namespace CompDse;

/// <summary>
/// Runs one replication of a design again, and turns the engine's logs into a <see cref="Schedule"/>.
/// </summary>
internal sealed class ScheduleRecorder
{
    private readonly RecordedRun _run;
    private readonly TaskGraph _graph;
    private readonly List<EndedJob> _jobs;
    private readonly int[] _taskByStep;

    private ScheduleRecorder(RecordedRun run)
    {
        _run = run;
        _graph = run.Design.TaskGraph;
        _jobs = run.State.Jobs.Log!;
        _taskByStep = [.. _graph.Tasks.SelectMany(task => task.Steps.Select(_ => task.Index))];
    }

    /// <inheritdoc cref="Simulator.RecordJobs"/>
    public static Schedule Record(
        Design design,
        int replication,
        long from,
        long to,
        int mostSlices,
        Action<ChainOutput>? listener = null
    )
    {
        var run = Simulator.RecordJobs(EndingAt(design, to), replication, from, to, mostSlices, listener);
        var recorder = new ScheduleRecorder(run);
        var wantedEnd = Math.Min(to, run.Makespan.TotalPicoseconds);
        var end = Math.Min(wantedEnd, run.State.Log!.To);
        return new(design, from, end)
        {
            IsTruncated = end < wantedEnd,
            Processors = [.. design.Platform.HostSpecs.SelectMany(ProcessorsOf)],
            Slices = [.. recorder.Slices().OrderBy(slice => slice.Start)],
            Jobs = [.. recorder._jobs.Select(recorder.Describe).OrderBy(job => job.Release)],
        };
    }

    /// <summary>
    /// Saves the rest of a long run. Replayed processes must reach their end, so their run stays whole.
    /// </summary>
    private static Design EndingAt(Design design, long end)
    {
        var mayEndEarly = end > 0 && end < design.Timing.RunDuration && design.RunsForItsDuration;
        return mayEndEarly ? design.With(Design.RunDuration, new Duration(end)) : design;
    }

    private static IEnumerable<ScheduledProcessor> ProcessorsOf(HostSpec host, int hostIndex)
    {
        for (var core = 0; core < host.Cores.Length; core++)
            yield return new(hostIndex, $"core {core} {host.KindOf(core)}".TrimEnd());
        foreach (var (index, accelerator) in host.Accelerators.Index())
            yield return new(hostIndex, $"{accelerator.Kind} {index}");
    }

    private ScheduledJob Describe(EndedJob job)
    {
        var task = _graph.Tasks[job.Task];
        var deadline = Picoseconds.AddOrNever(job.Release, _run.State.Jobs.Tasks[job.Task].Deadline);
        return new(task, _graph.PartyOf(task), job.Release, IfEver(job.End), IfEver(deadline));

        static long? IfEver(long time) => time == Picoseconds.Never ? null : time;
    }

    private IEnumerable<ScheduledSlice> Slices()
    {
        var endsByWorker = _jobs.ToLookup(job => job.Worker, job => job.End);
        return _run.Slices.SelectMany((slices, worker) => SlicesOf(worker, slices, [.. endsByWorker[worker]]));
    }

    private IEnumerable<ScheduledSlice> SlicesOf(int worker, List<Slice> slices, long[] jobEnds)
    {
        var runsJobs = _run.Processes[worker].RunsJobs;
        foreach (var (index, slice) in slices.Index())
        {
            var party = runsJobs ? _taskByStep[slice.Burst] : _graph.PartyOfProcess(worker);
            var isPreempted = index + 1 < slices.Count && IsResumedLater(slice, slices[index + 1], jobEnds);
            yield return new(party, slice.Core, slice.Start, slice.End, isPreempted);
        }
    }

    /// <summary>Whether a worker's next slice goes on with the same step of the same job, after a break.</summary>
    private static bool IsResumedLater(Slice slice, Slice next, long[] jobEnds)
    {
        if (next.Burst != slice.Burst || next.Start == slice.End)
            return false;

        var found = Array.BinarySearch(jobEnds, slice.End);
        var nextEnd = found >= 0 ? found : ~found;
        return nextEnd == jobEnds.Length || jobEnds[nextEnd] > next.Start;
    }
}
