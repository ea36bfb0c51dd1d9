namespace CompDse;

/// <summary>
/// Something to read off a finished run. Channels and hosts offer measures, and so do <see cref="Design.Makespan"/>,
/// <see cref="Prices"/> and <see cref="PowerDraw"/>. A measure is taken in the design's mode, unless it names others.
/// </summary>
/// <typeparam name="T">The quantity measured.</typeparam>
public sealed class Measure<T>
    where T : struct
{
    internal Measure(MeasureKind kind, Channel? from = null, Channel? to = null, string? subject = null) =>
        Probe = new(kind, from, to, subject);

    internal Measure(Probe probe) => Probe = probe;

    internal Probe Probe { get; }

    /// <summary>
    /// For a model with random draws, half the width of this measure's 95% confidence interval. An experiment takes it
    /// along with the measure.
    /// </summary>
    public Measure<T> Margin => new(Probe with { IsMargin = true });

    /// <summary>This measure in the given mode, whatever the design's own mode is.</summary>
    public Measure<T> In(Mode mode) => Across(ModeCombination.Single, [mode]);

    /// <summary>The largest value in any of <paramref name="modes"/>.</summary>
    public Measure<T> MaxOver(params IEnumerable<Mode> modes) => Across(ModeCombination.Max, modes);

    /// <summary>The smallest value in any of <paramref name="modes"/>.</summary>
    public Measure<T> MinOver(params IEnumerable<Mode> modes) => Across(ModeCombination.Min, modes);

    /// <summary>The sum of the values in <paramref name="modes"/>.</summary>
    public Measure<T> SumOver(params IEnumerable<Mode> modes) => Across(ModeCombination.Sum, modes);

    /// <summary>
    /// The mean of the values in <paramref name="modes"/>, each with its weight, such as its share of the production
    /// time.
    /// </summary>
    public Measure<T> MeanOver(params IEnumerable<(Mode Mode, double Weight)> modes)
    {
        RefuseIfModesAreNamed();
        return new(Probe with { Modes = new(ModeCombination.Mean, [.. modes]) });
    }

    /// <summary>The name of the measure's column, unless <see cref="Experiment.Measure"/> gives another.</summary>
    public override string ToString() => Probe.Name;

    private Measure<T> Across(ModeCombination combination, IEnumerable<Mode> modes)
    {
        RefuseIfModesAreNamed();
        return new(Probe with { Modes = ModeSpan.Unweighted(combination, modes) });
    }

    private void RefuseIfModesAreNamed()
    {
        if (Probe.Modes is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{this}' names its modes already. Start from the measure without them."
            );
        }
    }
}
