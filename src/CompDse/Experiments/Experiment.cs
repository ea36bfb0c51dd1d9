using System.Collections.Immutable;
using CompDse.Experiments;

namespace CompDse;

/// <summary>
/// A base design, axes to vary and measures to take. Its points are all combinations of the axes' values, with the last axis
/// changing fastest. Every method returns a new experiment.
/// </summary>
public sealed class Experiment
{
    internal const string MakespanName = "makespan";

    private readonly Design _base;

    private Experiment(Design design, ImmutableArray<Axis> axes, ImmutableArray<NamedMeasure> measures, int count) =>
        (_base, Axes, Measures, PointCount) = (design, axes, measures, count);

    internal ImmutableArray<Axis> Axes { get; }

    internal ImmutableArray<NamedMeasure> Measures { get; }

    internal int PointCount { get; }

    /// <summary>Each value of each axis is looked at once, since warnings come from single settings and not from their combinations.</summary>
    internal IEnumerable<Problem> Warnings
    {
        get
        {
            var points = Axes.SelectMany((axis, at) => Enumerable.Range(1, Math.Min(axis.Labels.Length - 1, 100)).Select(value => value * Stride(at)));
            return DesignWarnings.Of([.. points.Prepend(0).Append(PointCount - 1).Distinct().Select(DesignAt)]);
        }
    }

    /// <summary>An experiment whose one point is <paramref name="design"/>. The makespan is always measured.</summary>
    public static Experiment From(Design design) => new(design ?? throw new ArgumentNullException(nameof(design)), [], [], 1);

    /// <summary>Adds an axis that sets a parameter to each of <paramref name="values"/>.</summary>
    public Experiment Vary<T>(Parameter<T> parameter, IEnumerable<T> values) => Vary(parameter.Name, values, parameter.Apply);

    /// <summary>Adds an axis of your own: <paramref name="apply"/> makes a design for each of <paramref name="values"/>.</summary>
    public Experiment Vary<T>(string name, IEnumerable<T> values, Func<Design, T, Design> apply)
    {
        RequireUnused(name, "axis");
        var list = values.Take(Limits.PointsInAnExperiment + 1).ToList();
        if (list.Count == 0)
            throw new CompDseException(ErrorCode.InvalidExperiment, $"the axis '{name}' has no values. Give it at least one.");
        if ((long)PointCount * list.Count > Limits.PointsInAnExperiment)
        {
            throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the axis '{name}' takes the experiment past {Limits.PointsInAnExperiment} design points. Use fewer axes or values, or split it.");
        }

        var axis = new Axis(name, [.. list.Select(Label)], (design, at) => apply(design, list[at]));
        return new(_base, Axes.Add(axis), Measures, PointCount * list.Count);
    }

    /// <summary>Takes a measure at every point, under <paramref name="name"/>.</summary>
    public Experiment Measure<T>(string name, Measure<T> measure)
        where T : struct
    {
        RequireUnused(name, "measure");
        return new(_base, Axes, Measures.Add(new(name, measure.Probe, simulator => simulator.Read(measure))), PointCount);
    }

    /// <summary>Runs every point on the built-in engine. The results do not depend on the number of threads.</summary>
    /// <param name="jobs">The number of threads; by default one for each core.</param>
    /// <exception cref="CompDseException">A point is invalid. If several are, it is the first.</exception>
    public Results Run(int? jobs = null) => new(this, Sweep.Run(this, jobs ?? System.Environment.ProcessorCount));

    /// <summary>
    /// Compares the base design with the trace that its workload was derived from, including the experiment's measures. The axes play no
    /// part.
    /// </summary>
    /// <exception cref="CompDseException">The workload was written by hand.</exception>
    public Validation Validate() => Validation.Of(_base, _base.Workload, Measures);

    internal Design DesignAt(int point)
    {
        var design = _base;
        for (var axis = 0; axis < Axes.Length; axis++)
            design = Axes[axis].Apply(design, ValueAt(point, axis));
        return design;
    }

    internal IEnumerable<KeyValuePair<string, string>> SettingsAt(int point) =>
        Axes.Select((axis, at) => KeyValuePair.Create(axis.Name, axis.Labels[ValueAt(point, at)]));

    /// <summary>Does something with one point's design, and has any error say which point it was.</summary>
    internal T AtPoint<T>(int point, Func<Design, T> action)
    {
        try
        {
            return action(DesignAt(point));
        }
        catch (CompDseException e) when (PointCount > 1 && e.File is null && e.Problem.Code != ErrorCode.Deadlock)
        {
            throw e.Within($"at {string.Join(", ", SettingsAt(point).Select(setting => $"{setting.Key}={setting.Value}"))}");
        }
    }

    private static string Label<T>(T value) => value is ReadOrder or bool ? $"{value}".ToLowerInvariant() : FormattableString.Invariant($"{value}");

    private int ValueAt(int point, int axis) => point / Stride(axis) % Axes[axis].Labels.Length;

    // The last axis changes fastest.
    private int Stride(int axis) => axis == Axes.Length - 1 ? 1 : Axes[axis + 1].Labels.Length * Stride(axis + 1);

    private void RequireUnused(string name, string kind)
    {
        if (Names.Checked(name, kind) == MakespanName || Axes.Any(axis => axis.Name == name) || Measures.Any(measure => measure.Name == name))
            throw new CompDseException(ErrorCode.DuplicateName, $"the experiment has a column '{name}' already. Leave this {kind} out, or rename it.");
    }
}

internal sealed record Axis(string Name, ImmutableArray<string> Labels, Func<Design, int, Design> Apply);

internal sealed record NamedMeasure(string Name, Probe Probe, Func<Simulator, object> Read);
