namespace CompDse.Traces;

/// <summary>How long a core ran, and how many cycles that came to.</summary>
internal readonly record struct CoreUse(double Nanoseconds, double Cycles, long AnyHertz)
{
    /// <summary>The mean while it ran, at which the traced cycles take the traced time.</summary>
    public long Hertz => Nanoseconds > 0 ? Math.Max(1, (long)Math.Round(Cycles / Nanoseconds * 1e9)) : AnyHertz;

    public static CoreUse operator +(CoreUse a, CoreUse b) =>
        new(a.Nanoseconds + b.Nanoseconds, a.Cycles + b.Cycles, Math.Max(a.AnyHertz, b.AnyHertz));
}

/// <summary>What one mode's recording shows of a host. It does not keep the records.</summary>
internal sealed class TracedHost
{
    private const long FallbackHertz = 1_000_000_000;

    /// <param name="recording">Its traces.</param>
    /// <param name="matched">The tasks of the status trace that are processes of the model.</param>
    /// <param name="findings">Where warnings go.</param>
    public TracedHost(HostRecording recording, IReadOnlySet<StatusTask> matched, Findings findings)
    {
        StatusPath = recording.Status.Path;
        UsedCores =
        [
            .. matched
                .SelectMany(task => task.Intervals)
                .Where(interval => interval.IsRunning)
                .Select(interval => interval.Core),
        ];
        Handovers = new(recording.Status);
        ForeignLoad = new(recording, matched, UsedCores);
        ForeignLoad.Report(StatusPath, findings);

        Name = recording.Name;
        Settings = recording.Settings;
        ExecutionPath = recording.Execution.Path;
        Time = recording.Execution.Time;
        Span = recording.Execution.Span;
        ExecutionRecords = recording.Execution.Count;
        StatusRecords = recording.Status.Count;

        // Whole nanoseconds for each frequency first, so that the sums do not depend on the order of the rows.
        var time = new Dictionary<(int Core, long Hertz), double>();
        foreach (
            var interval in recording
                .Status.Tasks.SelectMany(task => task.Intervals)
                .Where(interval => interval.IsRunning)
        )
        {
            time[(interval.Core, interval.Hertz)] =
                time.GetValueOrDefault((interval.Core, interval.Hertz)) + (interval.End - interval.Start);
        }

        AssumedHertz = Settings.Hertz
            ?? Assume([.. time.Keys.Select(key => key.Hertz)], recording.Status.Path, findings);
        IsFrequencyAssumed = Settings.Hertz is null && time.Keys.All(key => key.Hertz == 0);
        foreach (var ((core, stated), nanoseconds) in time.OrderBy(entry => entry.Key))
        {
            var hertz = stated > 0 ? stated : AssumedHertz;
            Cores[core] = Cores.GetValueOrDefault(core) + new CoreUse(nanoseconds, nanoseconds * hertz / 1e9, hertz);
        }
    }

    public string Name { get; }

    public HostFile Settings { get; }

    public string ExecutionPath { get; }

    public string StatusPath { get; }

    public TimeBase Time { get; }

    /// <summary>The frequency of running intervals that give none.</summary>
    public long AssumedHertz { get; }

    public bool IsFrequencyAssumed { get; }

    public Period Span { get; private set; }

    public long ExecutionRecords { get; }

    public long StatusRecords { get; }

    public SortedDictionary<int, CoreUse> Cores { get; } = [];

    /// <summary>The cores on which the model's processes ran.</summary>
    public HashSet<int> UsedCores { get; }

    public ForeignLoad ForeignLoad { get; }

    public Handovers Handovers { get; }

    public void Retime(Func<long, long> correct)
    {
        if (!Span.IsEmpty)
            Span = new(correct(Span.Start), correct(Span.End));
        ForeignLoad.Retime(correct);
        Handovers.Retime(correct);
    }

    private static long Assume(List<long> stated, string path, Findings findings)
    {
        var highest = stated.DefaultIfEmpty().Max();
        var assumed = highest > 0 ? highest : FallbackHertz;
        if (stated.Contains(0))
        {
            findings.Add(
                ErrorCode.Frequency,
                new(path),
                $"{(highest > 0 ? "some running intervals have" : "the trace gives")} no frequency and host.json has none, so {assumed.Hz} was assumed",
                "Percentages of the clock stay right, but absolute frequencies and moves between hosts do not. Set \"frequency\" in host.json."
            );
        }

        return assumed;
    }
}
