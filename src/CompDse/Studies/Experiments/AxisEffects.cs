namespace CompDse;

/// <summary>
/// Finds axes whose column in the results would be misleading. A user's function is known only by what it does, so
/// designs are compared. In those designs the other axes are all at their first value, or all at their last.
/// </summary>
/// <param name="experiment">The experiment whose axes are examined.</param>
/// <param name="describe">Gives a text that two designs of one workload share if they give the same results.</param>
internal sealed class AxisEffects(Experiment experiment, Func<Design, string> describe)
{
    /// <summary>A longer axis is tried at an even sample of this many values.</summary>
    private const int MostValues = 32;

    private const int MostPointsForBuiltIn = 24;

    /// <summary>The choice that leaves an axis out.</summary>
    private const int Skipped = -1;

    private readonly IReadOnlyList<Axis> _axes = experiment.Axes;

    private AxisEffects(Experiment experiment)
        : this(experiment, design => Describe(design, experiment)) { }

    /// <summary>Throws if a later axis discards the value that an earlier axis has set.</summary>
    public static void RefuseOverrides(Experiment experiment)
    {
        var effects = new AxisEffects(experiment);
        for (var later = 1; later < experiment.Axes.Length; later++)
        {
            if (!experiment.Axes[later].MayOverride)
                continue;

            foreach (var choices in effects.SamplesOf(later))
                effects.RefuseOverrideAt(choices, later);
        }
    }

    /// <summary>
    /// Finds the axes of a user's own that change nothing, or whose labels do not tell their values apart.
    /// </summary>
    public static IEnumerable<Problem> Warnings(Experiment experiment)
    {
        var effects = new AxisEffects(experiment);
        foreach (var (index, axis) in experiment.Axes.Index())
        {
            if (axis.IsBuiltIn)
                continue;

            if (effects.IsIdle(index))
                yield return IdleWarning(axis);
            if (axis.AmbiguousLabel is not null)
                yield return AmbiguityWarning(axis);
        }
    }

    /// <summary>Finds the built-in axes whose values all give designs with the same description.</summary>
    /// <remarks>
    /// Such a description may be slow, and a search may have hundreds of axes, so only some points are tried.
    /// </remarks>
    public static IEnumerable<Axis> IdleBuiltInAxes(Experiment experiment, Func<Design, string> describe)
    {
        var effects = new AxisEffects(experiment, describe);
        return experiment.Axes.Where((axis, index) => axis.IsBuiltIn && effects.IsIdle(index, MostPointsForBuiltIn));
    }

    private static Problem IdleWarning(Axis axis)
    {
        var remedy = axis.IsParameter
            ? "Have the network read the variable"
            : "Have its function return a changed design";
        return new(
            ErrorCode.NoEffect,
            $"the axis '{axis.Name}' has no effect, as its values give the same design. {remedy}, or leave it out."
        );
    }

    private static Problem AmbiguityWarning(Axis axis) =>
        new(
            ErrorCode.DuplicateName,
            $"the axis '{axis.Name}' has several values that are shown as '{axis.AmbiguousLabel}'. "
                + "Give their type a ToString, or vary their names."
        );

    private static string Describe(Design design, Experiment experiment)
    {
        if (!design.Declaration.HasVariables)
            return design.Identity;

        // A variable may be read by a computed measure alone.
        var computed = experiment.Columns.Select(column => column.Probe).Where(probe => probe.Function is not null);
        return string.Join('\n', [design.Identity, .. computed.Select(probe => Figure.Exact(probe.Compute(design)))]);
    }

    /// <summary>
    /// The designs that are tried here are not all points of the experiment, so a user's function may fail on them in
    /// any way. The failure of a real point is reported when that point is run.
    /// </summary>
    private static T? Attempt<T>(Func<T> action)
        where T : class
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>The points along one axis, with the other axes at their first values and then at their last.</summary>
    private IEnumerable<int[]> SamplesOf(int axis) =>
        PointsAlong(axis, experiment.FirstChoices()).Concat(PointsAlong(axis, experiment.LastChoices()));

    private IEnumerable<int[]> PointsAlong(int axis, int[] through) =>
        EvenSample.Indices(_axes[axis].Labels.Length, MostValues).Select(value => through.With(axis, value));

    private bool IsIdle(int axis, int mostPoints = int.MaxValue)
    {
        if (_axes[axis].Labels.Distinct().Count() < 2)
            return false;

        // An axis may matter under only one value of another, so each value of each other axis is tried.
        var points = Enumerable.Range(0, _axes.Count).SelectMany(SamplesOf);
        var distinct = points.DistinctBy(point => point.With(axis, 0), Choices.Comparer).ToList();
        foreach (var point in EvenSample.Of(distinct, mostPoints))
        {
            var design = DesignBefore(_axes.Count, point);
            if (!PointsAlong(axis, point).All(other => AreSame(design, DesignBefore(_axes.Count, other))))
                return false;
        }

        return true;
    }

    private void RefuseOverrideAt(int[] choices, int later)
    {
        var result = DesignBefore(later + 1, choices);
        if (result is null)
            return;

        // Usually setting all earlier parameters again changes nothing, which clears hundreds of them with one
        // comparison.
        var earlier = Enumerable.Range(0, later).ToList();
        var parameters = earlier.FindAll(axis => _axes[axis].IsParameter);
        var areParametersKept = AreSame(result, Applied(result, parameters, choices));
        var suspects = areParametersKept ? earlier.Except(parameters) : earlier;
        foreach (var axis in suspects)
        {
            if (!IsUndone(axis, later, choices, result))
                continue;

            throw new CompDseException(
                ErrorCode.OverriddenAxis,
                $"the axis '{_axes[later].Name}' undoes the earlier axis '{_axes[axis].Name}': the design for "
                    + $"{Setting(later)} does not have {Setting(axis)}. "
                    + $"Vary '{_axes[later].Name}' first, or have it keep what it does not set."
            );
        }

        string Setting(int axis) => $"{_axes[axis].Name}={_axes[axis].Labels[choices[axis]]}";
    }

    /// <summary>
    /// An axis is undone if the later axis gives the same result whatever the earlier axis did, although the earlier
    /// axis could still change that result. So a function may compute with an earlier value, or remove the host that
    /// the value is about.
    /// </summary>
    private bool IsUndone(int axis, int later, int[] choices, Design result)
    {
        var otherEnd = _axes[axis].Labels.Length - 1 - choices[axis];
        int[][] alternatives = [choices.With(axis, Skipped), choices.With(axis, otherEnd)];
        if (!alternatives.All(other => AreSame(result, DesignBefore(later + 1, other))))
            return false;
        if (!Differ(result, Applied(result, [axis], choices)))
            return false;

        // A function that builds a whole design changes any result. That shows nothing unless the function had an
        // effect in its own place.
        return _axes[axis].IsParameter
            || alternatives.Any(other => Differ(DesignBefore(later, choices), DesignBefore(later, other)));
    }

    /// <summary>The base design with the axes before <paramref name="axis"/> applied, or null if that fails.</summary>
    private Design? DesignBefore(int axis, int[] choices) =>
        Applied(experiment.Base, Enumerable.Range(0, axis), choices);

    private Design? Applied(Design start, IEnumerable<int> axes, int[] choices) =>
        Attempt(() =>
        {
            var design = start;
            foreach (var axis in axes.Where(axis => choices[axis] != Skipped))
                design = _axes[axis].Apply(design, choices[axis]);
            return design;
        });

    private bool AreSame(Design? a, Design? b) => Compare(a, b) == true;

    private bool Differ(Design? a, Design? b) => Compare(a, b) == false;

    /// <returns>Whether the designs give the same results, or null if one of them is invalid.</returns>
    private bool? Compare(Design? a, Design? b)
    {
        if (a is null || b is null)
            return null;

        var first = Attempt(() => describe(a));
        var second = Attempt(() => describe(b));
        if (first is null || second is null)
            return null;
        return first == second && AreSame(a.Workload, b.Workload);
    }

    private static bool AreSame(Workload a, Workload b) =>
        a == b || WorkloadFingerprint.Of(a) == WorkloadFingerprint.Of(b);
}
