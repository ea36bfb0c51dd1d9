namespace CompDse;

/// <summary>
/// What one design gave in each run of its model, and under other assumptions. Each row has a value for each column of
/// the experiment. A row that could not be simulated is unstable, and has the reason.
/// </summary>
/// <param name="Runs">The rows of the runs, of which the typical run is the first.</param>
/// <param name="Assumptions">The rows of the typical run, with something else in place of what was assumed.</param>
/// <param name="Allowances">
/// The rows of the typical run, with as much more and less work as the model may be off.
/// </param>
internal sealed record PointSamples(List<object[]> Runs, List<object[]> Assumptions, List<object[]> Allowances)
{
    /// <summary>A range of two wildly different runs could exceed what a <see cref="Duration"/> holds.</summary>
    private const double MostSeconds = 9e6;

    /// <summary>Why each row that could not be simulated is missing.</summary>
    public IEnumerable<string> Failures =>
        Runs.Concat(Assumptions).Concat(Allowances).Select(FailureOf).OfType<string>();

    /// <summary>Whether a measure differs from run to run. Prices and margins are no predictions.</summary>
    public static bool HasRange(Probe probe) =>
        !probe.IsMargin && probe.Kind is not (MeasureKind.Computed or MeasureKind.Cost);

    /// <summary>
    /// The median of the runs. A bound, and a verdict on all deadlines, must hold for every run, and so is the worst.
    /// </summary>
    public object CentralValue(int column, Probe probe)
    {
        var typical = Runs[0][column];
        if (typical is NoValue || probe.Kind is MeasureKind.Computed or MeasureKind.Cost)
            return typical;

        var values = ValuesOfRuns(column).Order().ToList();
        if (probe.IsBound && values.Count < Runs.Count)
            return NoValue.None;
        if (probe.IsBound || probe.IsOfDeadlines)
            return probe.Kind == MeasureKind.Slack ? values[0] : values[^1];

        var lower = values[(values.Count - 1) / 2];
        var upper = values[values.Count / 2];
        if (lower.Equals(upper) || probe.Dimension == Dimension.Count)
            return upper;
        return Figure.Of(probe.Dimension, (Figure.Number(lower) + Figure.Number(upper)) / 2);
    }

    /// <summary>
    /// The 90% range for one rerun, or null if fewer than two runs have a value. The spread of the runs and the model's
    /// own error are independent, so their squares add. An assumption is right or wrong in all runs, so it shifts an
    /// end.
    /// </summary>
    public ValueRange? RangeOf(int column, Probe probe)
    {
        var central = CentralValue(column, probe);
        var numbers = ValuesOfRuns(column).Select(Figure.Number).ToList();
        if (!HasRange(probe) || central is NoValue || numbers.Count < 2)
            return null;

        var centre = Figure.Number(central);
        var (low, high) = IntervalOf(numbers, probe);
        var allowance = LargestChanges(Allowances, column);
        var assumption = LargestChanges(Assumptions, column);
        var below = double.Hypot(Math.Max(centre - low, 0), allowance.Fall) + assumption.Fall;
        var above = double.Hypot(Math.Max(high - centre, 0), allowance.Rise) + assumption.Rise;
        return new(Shifted(central, -below, probe), Shifted(central, above, probe));
    }

    /// <summary>A run that failed as a whole does not count here, as it is among the <see cref="Failures"/>.</summary>
    public bool IsMissingInSomeRuns(int column) =>
        ValuesOfRuns(column).Any() && Runs.Exists(row => row[column] is NoValue { IsUnstable: false });

    private IEnumerable<object> ValuesOfRuns(int column) =>
        Runs.Select(row => row[column]).Where(value => value is not NoValue);

    private static string? FailureOf(object[] row) =>
        row[0] is NoValue { IsUnstable: true } failure ? failure.Reason : null;

    /// <summary>A slower machine multiplies times, so positive values scatter evenly in their logarithms.</summary>
    private static (double Low, double High) IntervalOf(List<double> numbers, Probe probe)
    {
        if (numbers.Distinct().Count() == 1)
            return (numbers[0], numbers[0]);

        var isDifference = probe.Kind == MeasureKind.Slack;
        if (isDifference || probe.Dimension == Dimension.Count || numbers.Min() <= 0)
            return PredictionInterval.Of(numbers);

        var (low, high) = PredictionInterval.Of(numbers.ConvertAll(Math.Log));
        return (Math.Exp(low), Math.Exp(high));
    }

    /// <summary>A value plus a change, kept within what its measure can be.</summary>
    private static object Shifted(object value, double change, Probe probe)
    {
        if (change == 0)
            return value;

        var number = Figure.Number(value);
        var least = probe.Kind == MeasureKind.Slack ? -MostSeconds : 0;
        var most = probe.Dimension switch
        {
            Dimension.Time => MostSeconds,
            Dimension.Ratio => 1,
            Dimension.Count => int.MaxValue,
            _ => double.MaxValue,
        };
        var shifted = Math.Clamp(number + change, Math.Min(least, number), Math.Max(most, number));
        return Figure.Of(probe.Dimension, probe.Dimension == Dimension.Count ? Math.Round(shifted) : shifted);
    }

    /// <summary>How far below and above the typical run's value some rows lie at most.</summary>
    private (double Fall, double Rise) LargestChanges(List<object[]> rows, int column)
    {
        var typical = Figure.Number(Runs[0][column]);
        var values = rows.Select(row => row[column]).Where(value => value is not NoValue);
        var changes = values.Select(value => Figure.Number(value) - typical).Append(0).ToList();
        return (-changes.Min(), changes.Max());
    }
}
