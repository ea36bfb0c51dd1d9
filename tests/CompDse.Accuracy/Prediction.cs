namespace CompDse.Accuracy;

/// <summary>The real and the predicted makespans of one design. Each list is in ascending order.</summary>
/// <param name="Design">The design's name.</param>
/// <param name="Reruns">The makespans of the real runs.</param>
/// <param name="Predicted">The prediction of each recording.</param>
/// <param name="InTracedOrder">The prediction of each recording if every process reads in the traced order.</param>
/// <param name="InRange">How many reruns lie in the 90% range that the recordings predict together.</param>
internal sealed record Prediction(
    string Design,
    List<Duration> Reruns,
    List<Duration> Predicted,
    List<Duration> InTracedOrder,
    int InRange
)
{
    public const string Header =
        "| program | design | median rerun | reruns | predictions | error | in range | in traced order |\n"
        + "|---|---|--:|--:|--:|--:|--:|--:|";

    /// <summary>The share by which the median prediction exceeds the median rerun.</summary>
    public double Error => Deviation(Figures.Median(Predicted));

    public string ToRow(string program)
    {
        var rerun = $"{Figures.Median(Reruns) / 1.Milliseconds:F0} ms";
        var errorInTracedOrder = Figures.Percent(Deviation(Figures.Median(InTracedOrder)));
        var orderMatters = !InTracedOrder.SequenceEqual(Predicted);
        return Figures.Row(
            program,
            Design,
            rerun,
            Spread(Reruns),
            Spread(Predicted),
            Figures.Percent(Error),
            $"{InRange} of {Reruns.Count}",
            orderMatters ? errorInTracedOrder : ""
        );
    }

    private double Deviation(Duration makespan) => (makespan / Figures.Median(Reruns)) - 1;

    private string Spread(List<Duration> makespans) =>
        $"{Figures.SignedPercentage(Deviation(makespans[0]))} to {Figures.Percent(Deviation(makespans[^1]))}";
}
