namespace CompDse;

/// <summary>
/// Reads the results of a flow set's INET project. INET gives the observed latencies, by replaying the worst cases that
/// the search found. Bounds and verdicts do not come from a single run, so they are those of the built-in analysis.
/// </summary>
internal sealed class InetLatencies(Experiment experiment, string folder, int? threads) : IProjectResults
{
    public object[] ValuesAt(int point, Design design)
    {
        // The search is repeatable, so it finds the worst cases from which the build made the project.
        var cases = FlowModelKind.FindWorstCases(design, threads);
        var runs = FlowReplays.RunsOf(experiment, point, cases);
        return [.. experiment.Columns.Select(column => ValueOf(column.Probe))];

        object ValueOf(Probe probe)
        {
            if (probe.Kind != MeasureKind.ObservedLatency)
                return FlowMeasures.Read(probe, design, cases);

            var run = runs.First(run => run.Replay.Result == FlowMeasures.SlowestFor(probe, cases));
            return InetDeliveries.LatencyOf(run.Replay, Path.Combine(folder, run.Folder));
        }
    }
}
