namespace CompDse;

/// <summary>
/// Finds axes whose column in the results would be misleading. A user's function is known only by what it does, so
/// designs are compared: the other axes are all at their first value, or all at their last.
/// </summary>
internal sealed class AxisEffects(Experiment experiment)
{
    /// <summary>Of a longer axis, an even sample of this many values is tried.</summary>
    private const int MostValues = 32;

    /// <summary>The choice that leaves an axis out.</summary>
    private const int Skipped = -1;

    private readonly IReadOnlyList<Axis> _axes = experiment.Axes;

    /// <summary>Throws if a later axis discards the value that an earlier axis has set.</summary>
    public static void RefuseOverrides(Experiment experiment)
    {
        var effects = new AxisEffects(experiment);
        for (var later = 1; later < experiment.Axes.Length; later++)
        {
            if (!experiment.Axes[later].MayOverride)
                continue;
            foreach (var choices in effects.Samples(later).SelectMany(point => point))
                effects.RefuseOverrideAt(choices, later);
        }
    }

    /// <summary>The axes of a user's own that change nothing, or whose labels do not tell their values apart.</summary>
    public static IEnumerable<Problem> Warnings(Experiment experiment)
    {
        var effects = new AxisEffects(experiment);
        foreach (var (at, axis) in experiment.Axes.Index().Where(axis => !axis.Item.IsBuiltIn))
        {
            if (axis.Labels.Distinct().Count() > 1 && effects.IsIdle(at))
            {
                var remedy = axis.IsParameter
                    ? "Have the network read the variable"
                    : "Have its function return a changed design";
                yield return new(
                    ErrorCode.NoEffect,
                    $"the axis '{axis.Name}' has no effect, as its values give the same design. {remedy}, or leave it out."
                );
            }

            if (axis.AmbiguousLabel is { } label)
            {
                yield return new(
                    ErrorCode.DuplicateName,
                    $"the axis '{axis.Name}' has several values that are shown as '{label}'. Give their type a ToString, or vary their names."
                );
            }
        }
    }

    // These designs are not all points of the experiment, so a user's function may fail on them in any way. A real
    // point's failure is reported when that point is run.
    private static T? Attempt<T>(Func<T> action)
        where T : class
    {
        try
        {
            return action();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>For each end of the other axes, the points along one axis.</summary>
    private IEnumerable<IEnumerable<int[]>> Samples(int axis)
    {
        int[][] ends = [new int[_axes.Count], [.. _axes.Select(other => other.Labels.Length - 1)]];
        return ends.Select(end => Along(axis, end));
    }

    private IEnumerable<int[]> Along(int axis, int[] point) =>
        ReportData.Spread(_axes[axis].Labels.Length, MostValues).Select(value => point.With(axis, value));

    // An axis may matter under only one value of another, so each value of each other axis is tried before it is called
    // idle.
    private bool IsIdle(int axis)
    {
        var others = Enumerable.Range(0, _axes.Count).SelectMany(Samples).SelectMany(points => points);
        return others
            .DistinctBy(point => point.With(axis, 0), Choices.Comparer)
            .All(point =>
            {
                var design = DesignBefore(_axes.Count, point);
                return Along(axis, point).All(other => AreSame(design, DesignBefore(_axes.Count, other)));
            });
    }

    private void RefuseOverrideAt(int[] choices, int later)
    {
        if (DesignBefore(later + 1, choices) is not { } result)
            return;

        // Usually setting all earlier parameters again changes nothing, which clears hundreds of them with one
        // comparison.
        var earlier = Enumerable.Range(0, later).ToList();
        var parameters = earlier.FindAll(axis => _axes[axis].IsParameter);
        var areParametersKept = AreSame(result, Applied(result, parameters, choices));
        foreach (var axis in areParametersKept ? earlier.Except(parameters) : earlier)
        {
            if (!IsUndone(axis, later, choices, result))
                continue;

            throw new CompDseException(
                ErrorCode.OverriddenAxis,
                $"the axis '{_axes[later].Name}' undoes the earlier axis '{_axes[axis].Name}': the design for {Setting(later)} does not have "
                    + $"{Setting(axis)}. Vary '{_axes[later].Name}' first, or have it keep what it does not set."
            );
        }

        string Setting(int axis) => $"{_axes[axis].Name}={_axes[axis].Labels[choices[axis]]}";
    }

    /// <summary>
    /// An axis is undone if the later axis gives the same result whatever the earlier one did, although the earlier one
    /// could still change that result. So a function may compute with an earlier value, or remove the host that the
    /// value is about.
    /// </summary>
    private bool IsUndone(int axis, int later, int[] choices, Design result)
    {
        var otherEnd = _axes[axis].Labels.Length - 1 - choices[axis];
        int[][] alternatives = [choices.With(axis, Skipped), choices.With(axis, otherEnd)];
        if (!alternatives.All(other => AreSame(result, DesignBefore(later + 1, other))))
            return false;
        if (!Differ(result, Applied(result, [axis], choices)))
            return false;

        // A function that builds a whole design changes any result, which shows nothing unless it had an effect in its
        // own place.
        return _axes[axis].IsParameter
            || alternatives.Any(other => Differ(DesignBefore(later, choices), DesignBefore(later, other)));
    }

    private Design? DesignBefore(int axis, int[] choices) =>
        Applied(experiment.Base, Enumerable.Range(0, axis), choices);

    private Design? Applied(Design design, IEnumerable<int> axes, int[] choices) =>
        Attempt(() =>
            axes.Where(axis => choices[axis] != Skipped)
                .Aggregate(design, (next, axis) => _axes[axis].Apply(next, choices[axis]))
        );

    private bool AreSame(Design? a, Design? b) => Compare(a, b) == true;

    private bool Differ(Design? a, Design? b) => Compare(a, b) == false;

    /// <returns>Whether the designs give the same results, or null if one of them is invalid.</returns>
    private bool? Compare(Design? a, Design? b)
    {
        if (a is null || b is null || Describe(a) is not { } first || Describe(b) is not { } second)
            return null;
        return first == second
            && (a.Workload == b.Workload || Fingerprint.OfModel(a.Workload) == Fingerprint.OfModel(b.Workload));
    }

    // A variable may be read by a computed measure alone.
    private string? Describe(Design design) =>
        Attempt(() =>
        {
            var functions = design.Queueing is null
                ? []
                : experiment.Columns.Where(column => column.Probe.Function is not null);
            return string.Join(
                '\n',
                [
                    DesignCode.Canonical(design),
                    .. functions.Select(column => Figure.Exact(column.Probe.Compute(design))),
                ]
            );
        });
}
