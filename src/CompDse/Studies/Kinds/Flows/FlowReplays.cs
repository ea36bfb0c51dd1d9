namespace CompDse;

/// <summary>
/// One run of an experiment's INET project, which sends the messages of one worst case at the same times.
/// </summary>
/// <param name="Folder">The name of the run's folder in the project.</param>
/// <param name="Replay">The worst case.</param>
internal sealed record InetRun(string Folder, Replay Replay);

/// <summary>Chooses the worst cases of a design point that its INET project replays.</summary>
internal static class FlowReplays
{
    /// <summary>Gives one run for each reception at which the value of a column of observed latency was seen.</summary>
    public static List<InetRun> RunsOf(Experiment experiment, int point, WorstCases cases)
    {
        var latencies = experiment
            .Columns.Select(column => column.Probe)
            .Where(probe => probe.Kind == MeasureKind.ObservedLatency);
        var receptions = latencies.Select(probe => FlowMeasures.SlowestFor(probe, cases)).Distinct();
        var replays = Replay.Of(cases, receptions);
        return replays.ConvertAll(replay => new InetRun($"point-{point}-reception-{replay.Result.Index}", replay));
    }

    /// <summary>
    /// The index among a replay's releases of the last part of the message whose latency is the worst.
    /// </summary>
    public static int WatchedRelease(Replay replay) =>
        replay.Releases.FindLastIndex(release => replay.IsWorst(release.Frame));
}
