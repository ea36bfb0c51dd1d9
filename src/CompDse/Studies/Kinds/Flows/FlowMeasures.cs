namespace CompDse;

/// <summary>Reads measures off the worst cases of a flow set.</summary>
internal static class FlowMeasures
{
    /// <summary>Throws if a measure makes no sense for the set. This needs no run.</summary>
    public static void Check(Probe probe, FlowSet set)
    {
        var isSupported = probe.IsOfFlows || probe.Kind == MeasureKind.Computed;
        if (!isSupported || probe.IsMargin || probe.Modes is not null)
        {
            throw Invalid(
                $"'{probe.Name}' is no measure of a flow set. Take one of a flow, such as its ObservedLatency."
            );
        }
        if (probe.Kind == MeasureKind.Computed)
            return;

        var flows = probe.Subject is null ? set.Flows : [set.Flow(probe.Subject)];
        var needsDeadline =
            probe.Kind is MeasureKind.Slack or MeasureKind.MissedDeadlines or MeasureKind.UnprovenDeadlines;
        if (needsDeadline && flows.All(flow => flow.Spec.Deadline is null))
        {
            var lack = probe.Subject is null ? "no flow has one" : $"flow '{probe.Subject}' has none";
            throw Invalid(
                $"'{probe.Name}' needs a deadline, but {lack}. Give one with WithDeadline, or leave the measure out."
            );
        }
    }

    public static object Read(Probe probe, Design design, WorstCases cases)
    {
        if (probe.Kind == MeasureKind.Computed)
            return probe.Compute(design);

        var results = ResultsFor(probe, cases);
        return probe.Kind switch
        {
            MeasureKind.ObservedLatency => results.Max(result => result.Observed),
            MeasureKind.MissedDeadlines => results.Count(result => result.Verdict == DeadlineVerdict.SeenMissed),
            MeasureKind.UnprovenDeadlines => results.Count(result => result.Verdict >= DeadlineVerdict.Undecided),
            _ when results.Exists(result => result.Bound is null) => NoValue.None,
            MeasureKind.LatencyBound => results.Max(result => result.Bound!.Value),
            _ => results.Min(result => result.Reception.Deadline!.Value - result.Bound!.Value),
        };
    }

    /// <summary>The reception at which the value of a measure of observed latency was seen.</summary>
    public static ReceptionResult SlowestFor(Probe probe, WorstCases cases) =>
        ResultsFor(probe, cases).MaxBy(result => result.Observed)!;

    /// <summary>Whether a reception has a part in a measure's value.</summary>
    public static bool Covers(Probe probe, FlowTable table, Reception reception)
    {
        if (probe.Kind == MeasureKind.Slack && reception.Deadline is null)
            return false;

        // The receptions of a request-reply flow have names of their own, so the flow is found through the stream.
        return probe.Subject is null || table.Streams[reception.Stream].Spec.Name == probe.Subject;
    }

    private static List<ReceptionResult> ResultsFor(Probe probe, WorstCases cases) =>
        [.. cases.Receptions.Where(result => Covers(probe, cases.Plan.Table, result.Reception))];

    private static CompDseException Invalid(string message) => new(ErrorCode.InvalidMeasure, message);
}
