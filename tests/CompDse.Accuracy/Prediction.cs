namespace CompDse.Accuracy;

/// <summary>
/// A design's makespans, each list ascending: the real ones, and each recording's by default and in the traced order.
/// </summary>
internal sealed record Prediction(
    string Design,
    List<Duration> Reruns,
    List<Duration> Predicted,
    List<Duration> InTracedOrder
)
{
    public const string Header =
        "| program | design | median rerun | reruns | predictions | error | in traced order |\n|---|---|--:|--:|--:|--:|--:|";

    public double Error => Deviation(Median(Predicted));

    public string Row(string program) =>
        $"| {program} | {Design} | {Median(Reruns) / 1.Milliseconds:F0} ms | {Spread(Reruns)} | {Spread(Predicted)} | {Signed(Median(Predicted))}% "
        + $"| {(InTracedOrder.SequenceEqual(Predicted) ? "" : $"{Signed(Median(InTracedOrder))}%")} |";

    private static Duration Median(List<Duration> values) => values[values.Count / 2];

    private double Deviation(Duration value) => 100 * ((value / Median(Reruns)) - 1);

    private string Signed(Duration value) => $"{Deviation(value):+0.0;-0.0;0.0}";

    private string Spread(List<Duration> values) => $"{Signed(values[0])} to {Signed(values[^1])}%";
}
