namespace CompDse.Traces;

/// <summary>How long a core ran, and how many cycles that came to.</summary>
internal readonly record struct CoreUse(double Nanoseconds, double Cycles, long AnyHertz)
{
    /// <summary>The mean while it ran, at which the traced cycles take the traced time.</summary>
    public long Hertz => Nanoseconds > 0 ? Math.Max(1, (long)Math.Round(Cycles / Nanoseconds * 1e9)) : AnyHertz;

    public static CoreUse operator +(CoreUse a, CoreUse b) =>
        new(a.Nanoseconds + b.Nanoseconds, a.Cycles + b.Cycles, Math.Max(a.AnyHertz, b.AnyHertz));
}

/// <summary>What one mode's recording shows of a host.</summary>
internal sealed record TracedHost(string Name, HostFile Settings, string ExecutionPath, long AssumedHertz)
{
    private const long FallbackHertz = 1_000_000_000;

    public required Period Span { get; init; }

    public required long ExecutionRecords { get; init; }

    public required long StatusRecords { get; init; }

    public SortedDictionary<int, CoreUse> Cores { get; } = [];

    public static TracedHost Of(HostRecording recording, Findings findings)
    {
        var (span, offset) = (recording.Execution.Span, recording.Settings.ClockOffset ?? 0);
        var running = recording.Status.ByTask.Values.SelectMany(intervals => intervals).Where(interval => interval.IsRunning);
        var host = new TracedHost(recording.Name, recording.Settings, recording.Execution.Path, Assume(recording, running, findings))
        {
            Span = span.IsEmpty ? span : new(span.Start + offset, span.End + offset),
            ExecutionRecords = recording.Execution.Count,
            StatusRecords = recording.Status.Count,
        };

        // Whole nanoseconds for each frequency, so that the sum does not depend on the order of the rows.
        var time = new Dictionary<(int Core, long Hertz), double>();
        foreach (var interval in running)
        {
            var key = (interval.Core, interval.Hertz > 0 ? interval.Hertz : host.AssumedHertz);
            time[key] = time.GetValueOrDefault(key) + (interval.End - interval.Start);
        }

        foreach (var ((core, hertz), nanoseconds) in time.OrderBy(entry => entry.Key))
            host.Cores[core] = host.Cores.GetValueOrDefault(core) + new CoreUse(nanoseconds, nanoseconds * hertz / 1e9, hertz);
        return host;
    }

    private static long Assume(HostRecording recording, IEnumerable<StatusInterval> running, Findings findings)
    {
        if (recording.Settings.Hertz is { } declared)
            return declared;

        var (highest, gaps) = running.Aggregate((Highest: 0L, Gaps: false), (seen, next) => (Math.Max(seen.Highest, next.Hertz), seen.Gaps || next.Hertz == 0));
        var assumed = highest > 0 ? highest : FallbackHertz;
        if (gaps)
        {
            findings.Add(
                ErrorCode.Frequency,
                new(recording.Status.Path),
                $"{(highest > 0 ? "some running intervals have" : "the trace gives")} no frequency and host.json has none, so {assumed.Hz} was assumed",
                "Percentages of the clock stay right, but absolute frequencies and moves between hosts do not. Set \"frequency\" in host.json.");
        }

        return assumed;
    }
}
