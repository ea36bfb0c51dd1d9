using System.Numerics;

namespace CompDse;

// The points of an experiment, and how they are run.
public sealed partial class Experiment
{
    private const int MostValuesWarnedAbout = 100;

    /// <summary>The number of designs to choose from.</summary>
    internal BigInteger Size => Plan is null ? PointCount : new SearchSpace(this, new(Base, Plan)).Size;

    internal bool HasOnePoint => _state.Combinations == 1;

    /// <summary>The number of points of a sweep. It throws if they are too many to run them all.</summary>
    internal int PointCount
    {
        get
        {
            if (_state.Combinations <= Limits.PointsInAnExperiment)
                return (int)_state.Combinations;

            throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the axes make more than {Limits.PointsInAnExperiment} design points, too many to run them all. "
                    + "Use fewer axes or values, or search them."
            );
        }
    }

    /// <inheritdoc cref="IModelKind.ModelFingerprint"/>
    internal string ModelFingerprint => Kind.ModelFingerprint(this);

    /// <summary>
    /// The warnings about a sweep. Each value of each axis is looked at once, since warnings come from single settings
    /// and not from their combinations.
    /// </summary>
    internal IEnumerable<Problem> Warnings
    {
        get
        {
            var first = FirstChoices();
            List<int[]> points = [first];
            foreach (var (index, axis) in Axes.Index())
            {
                var laterValues = Enumerable.Range(1, Math.Min(axis.Labels.Length - 1, MostValuesWarnedAbout));
                points.AddRange(laterValues.Select(value => first.With(index, value)));
            }

            points.Add(LastChoices());
            return WarningsAt(points.Distinct(Choices.Comparer));
        }
    }

    /// <summary>
    /// Runs or searches the points on the built-in engine. The results do not depend on the number of threads.
    /// </summary>
    /// <param name="jobs">The number of threads; by default one for each core.</param>
    /// <exception cref="CompDseException">
    /// A point of a sweep is invalid (if several are, the first), or one axis undoes another.
    /// </exception>
    public Results Run(int? jobs = null) => Results.Of(this, [RunShare(Shard.Whole, new(jobs))]);

    /// <summary>
    /// Compares the base design with the trace that its workload was derived from, including those of the experiment's
    /// measures that a trace shows. The axes play no part.
    /// </summary>
    /// <exception cref="CompDseException">The workload was written by hand.</exception>
    public Validation Validate() =>
        Validation.Of(Base, Base.Workload.Origin, [.. Measures.Where(measure => measure.Probe.IsObserved)]);

    /// <summary>The points that one shard evaluates, in the order in which it asks for them.</summary>
    internal List<PointResult> RunShare(Shard shard, RunContext context)
    {
        AxisEffects.RefuseOverrides(this);
        return Plan is null ? Sweep.Run(this, shard, context) : new DesignSearch(this, context).Run(shard);
    }

    /// <summary>The warnings about the axes, and about the designs of some points.</summary>
    internal IEnumerable<Problem> WarningsAt(IEnumerable<int[]> points) =>
        [.. Kind.WarningsAbout(this, points.Select(DesignAt)), .. AxisEffects.Warnings(this)];

    /// <summary>The point at which every axis has its first value.</summary>
    internal int[] FirstChoices() => new int[Axes.Length];

    /// <summary>The point at which every axis has its last value.</summary>
    internal int[] LastChoices() => [.. Axes.Select(axis => axis.Labels.Length - 1)];

    /// <summary>The choices of the point of a number, counted from 0.</summary>
    internal int[] ChoicesAt(int point)
    {
        var choices = new int[Axes.Length];
        var rest = point;
        for (var axis = choices.Length - 1; axis >= 0; axis--)
        {
            choices[axis] = rest % Axes[axis].Labels.Length;
            rest /= Axes[axis].Labels.Length;
        }

        return choices;
    }

    internal Design DesignAt(int point) => DesignAt(ChoicesAt(point));

    internal Design DesignAt(int[] choices)
    {
        var design = Base;
        for (var axis = 0; axis < Axes.Length; axis++)
            design = Axes[axis].Apply(design, choices[axis]);
        return design;
    }

    /// <summary>The name of each axis with the label of its value at a point.</summary>
    internal IEnumerable<KeyValuePair<string, string>> SettingsAt(int[] choices) =>
        Axes.Select((axis, index) => KeyValuePair.Create(axis.Name, axis.Labels[choices[index]]));

    /// <summary>Does something with one point's design, and has any error say which point it was.</summary>
    internal T AtPoint<T>(int[] choices, Func<Design, T> action)
    {
        try
        {
            return action(DesignAt(choices));
        }
        catch (CompDseException error) when (!HasOnePoint && Kind.IsAboutOnePoint(error))
        {
            throw error.Within($"at {Wording.Settings(SettingsAt(choices))}");
        }
    }

    /// <summary>
    /// The values of a point that turned out to be unstable. An experiment with no other point has no result at all, so
    /// there the problem is thrown as an error.
    /// </summary>
    internal object[] UnstableValues(Problem problem)
    {
        if (HasOnePoint)
            throw new CompDseException(problem);
        return UnstableValues(problem.Message);
    }

    internal object[] UnstableValues(string reason) => [.. Enumerable.Repeat(NoValue.Unstable(reason), Columns.Length)];
}
