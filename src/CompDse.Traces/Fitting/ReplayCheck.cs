namespace CompDse.Traces;

/// <summary>
/// Runs a derived model as it was traced, and warns of the chains whose latency it does not reproduce.
/// </summary>
internal static class ReplayCheck
{
    private const double ToleratedError = 0.1;

    public static void ReportChains(Model model, Location trace, Findings findings)
    {
        if (model.Outline.ObservedChains.Count == 0)
            return;

        foreach (var (traced, simulated) in new TaskValidation(model.AsTraced, model.Outline).Chains)
        {
            if (traced.Latency is not { Mean: var expected })
                continue;
            if (simulated.Latency is { } latency && Math.Abs(latency.Mean - expected) <= ToleratedError * expected)
                continue;

            var inModel = simulated.Latency is null ? "none" : TextTable.Figure(new Duration(simulated.Latency.Mean));
            findings.Add(
                ErrorCode.Ros2Durations,
                trace,
                $"the chain '{traced.Name}' has a mean latency of {TextTable.Figure(new Duration(expected))} in the trace, "
                    + $"but {inModel} in the model",
                "Do not rely on what the model predicts for it. 'compdse validate' shows which callbacks differ."
            );
        }
    }
}
