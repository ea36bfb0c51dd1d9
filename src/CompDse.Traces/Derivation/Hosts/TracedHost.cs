namespace CompDse.Traces;

/// <summary>What one mode's recording shows of a host. It does not keep the records.</summary>
internal sealed class TracedHost
{
    /// <summary>The frequency that is assumed if neither the trace nor <c>host.json</c> gives any.</summary>
    public const long FallbackHertz = 1_000_000_000;

    /// <param name="recording">The host's traces.</param>
    /// <param name="matched">The tasks of the status trace that are processes of the model.</param>
    /// <param name="findings">Where warnings go.</param>
    /// <param name="keepsBackground">Whether the other programs become part of the model.</param>
    public TracedHost(
        HostRecording recording,
        IReadOnlySet<StatusTask> matched,
        Findings findings,
        bool keepsBackground
    )
    {
        Name = recording.Name;
        Settings = recording.Settings;
        ExecutionPath = recording.Execution.Path;
        StatusPath = recording.Status.Path;
        IsFromKernelTrace = recording.Execution.IsFromKernelTrace;
        Time = recording.Execution.Time;
        Span = recording.Execution.Span;
        ExecutionRecords = recording.Execution.Count;
        StatusRecords = recording.Status.Count;

        UsedCores = [.. RunningIntervals(matched).Select(interval => interval.Core)];
        Handovers = new(recording.Status);

        var runningTimes = SumRunningTimes(recording.Status);
        var statedHertz = runningTimes.Keys.Select(key => key.Hertz).ToList();
        AssumedHertz = Settings.Hertz ?? AssumeHertz(statedHertz, StatusPath, findings);
        IsFrequencyAssumed = Settings.Hertz is null && statedHertz.TrueForAll(hertz => hertz == 0);

        foreach (var (key, nanoseconds) in runningTimes.OrderBy(entry => entry.Key))
        {
            var hertz = key.Hertz > 0 ? key.Hertz : AssumedHertz;
            var use = new CoreUse(nanoseconds, nanoseconds * hertz / 1e9, hertz);
            Cores[key.Core] = Cores.GetValueOrDefault(key.Core) + use;
        }

        // A program that took a whole core has kept the processes off it, which shows in their waits for the others.
        var modelCores = Settings.Cores < Cores.Count ? UsedCores : [.. Cores.Keys];
        var isCrowded = Settings.Cores is not null && WaitedMuch(matched);
        ForeignLoad = new(recording, matched, isCrowded ? modelCores : UsedCores);
        if (keepsBackground)
        {
            var programs = recording.Status.Tasks.FindAll(task => !matched.Contains(task));
            ForeignDemand = new(programs, Span, modelCores, AssumedHertz);
        }

        ForeignLoad.Report(StatusPath, findings, ForeignDemand);
    }

    public string Name { get; }

    public HostFile Settings { get; }

    public string ExecutionPath { get; }

    public string StatusPath { get; }

    /// <inheritdoc cref="ExecutionTrace.IsFromKernelTrace"/>
    public bool IsFromKernelTrace { get; }

    public TimeBase Time { get; }

    /// <summary>The frequency of running intervals that give none.</summary>
    public long AssumedHertz { get; }

    public bool IsFrequencyAssumed { get; }

    /// <summary>The time from the first to the last execution record.</summary>
    public Period Span { get; private set; }

    public long ExecutionRecords { get; }

    public long StatusRecords { get; }

    /// <summary>The use of each core by all programs, traced or not, by the core's number.</summary>
    public SortedDictionary<int, CoreUse> Cores { get; } = [];

    /// <summary>The cores on which the model's processes ran.</summary>
    public HashSet<int> UsedCores { get; }

    public ForeignLoad ForeignLoad { get; }

    /// <summary>What the other programs asked of the cores, or null if the model leaves them out.</summary>
    public ForeignDemand? ForeignDemand { get; }

    public Handovers Handovers { get; }

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct)
    {
        if (!Span.IsEmpty)
            Span = new(correct(Span.Start), correct(Span.End));
        ForeignLoad.Retime(correct);
        ForeignDemand?.Retime(correct);
        Handovers.Retime(correct);
    }

    private static IEnumerable<StatusInterval> RunningIntervals(IEnumerable<StatusTask> tasks) =>
        tasks.SelectMany(task => task.Intervals).Where(interval => interval.IsRunning);

    private static bool WaitedMuch(IEnumerable<StatusTask> tasks)
    {
        const double NotableShare = 0.1;
        var intervals = tasks.SelectMany(task => task.Intervals);
        return TimeOf(intervals.Where(interval => !interval.IsRunning))
            > NotableShare * TimeOf(RunningIntervals(tasks));

        static double TimeOf(IEnumerable<StatusInterval> some) =>
            some.Sum(interval => (double)(interval.End - interval.Start));
    }

    // Whole nanoseconds are summed for each frequency before any is turned into cycles, so that the sums do not depend
    // on the order of the rows.
    private static Dictionary<(int Core, long Hertz), double> SumRunningTimes(StatusTrace status)
    {
        var times = new Dictionary<(int Core, long Hertz), double>();
        foreach (var interval in RunningIntervals(status.Tasks))
        {
            var key = (interval.Core, interval.Hertz);
            times[key] = times.GetValueOrDefault(key) + (interval.End - interval.Start);
        }

        return times;
    }

    private static long AssumeHertz(List<long> statedHertz, string statusPath, Findings findings)
    {
        var highest = statedHertz.DefaultIfEmpty().Max();
        var assumed = highest > 0 ? highest : FallbackHertz;
        if (statedHertz.Contains(0))
        {
            var subject = highest > 0 ? "some running intervals have" : "the trace gives";
            findings.Add(
                ErrorCode.Frequency,
                new(statusPath),
                $"{subject} no frequency and host.json has none, so {assumed.Hz} was assumed",
                "Percentages of the clock stay right, "
                    + "but absolute frequencies and moves between hosts do not. Set \"frequency\" in host.json."
            );
        }

        return assumed;
    }
}
