namespace CompDse;

/// <summary>The results of an experiment under its name. The experiment of a command line has no name.</summary>
internal sealed record ExperimentOutcome(string? Name, Results Results) : IOutcome
{
    public IReadOnlyList<Problem> Warnings => Results.Problems;

    public bool HasRequirements => !Experiment.Requirements.IsEmpty;

    private Experiment Experiment => Results.Experiment;

    public IEnumerable<Finding> UnmetRequirements()
    {
        if (Results.Points.Count == 0)
            return WhyNothingWasFound();

        var isSearch = Experiment.Plan is not null;
        return Results.Points.SelectMany(
            (point, index) =>
                Unmet(point, Experiment.Requirements, where: () =>
                    isSearch ? $"point {index}" : Wording.Settings(point.Settings)
                )
        );
    }

    public StoredResults ToStored()
    {
        var objectives = Experiment.Plan?.Objectives ?? [];
        var named = objectives.Select(objective => new StoredObjective(
            Experiment.Columns[objective.Column].Name,
            objective.IsMaximised
        ));
        return new(Name, Results.ModelFingerprint, [.. named], [.. Results.Points.Select(ToStored)]);
    }

    /// <summary>
    /// A value as it is read back from JSON, which keeps neither the type of a ratio nor the reason for a gap.
    /// </summary>
    private static object ToStored(object value) =>
        value switch
        {
            NoValue missing => missing with { Reason = "" },
            Ratio or int => Figure.Number(value),
            _ => value,
        };

    private StoredPoint ToStored(PointResult point)
    {
        var values = new OrderedDictionary<string, object>();
        foreach (var (column, value) in Experiment.Columns.Zip(point.Values))
            values.Add(column.Name, ToStored(value));
        return StoredPoint.OfDesign(point.Design.Mode.Name, point.Settings, values);
    }

    private IEnumerable<Finding> WhyNothingWasFound()
    {
        const string Where = "the design nearest to the constraints";
        var nearest = Results.Nearest;
        if (!nearest.IsStable)
        {
            return
            [
                new(ErrorCode.RequirementFailed, "", "every design that was tried", "stable", NoValue.UnstableLabel),
            ];
        }
        if (Experiment.Plan!.FirstMissingColumn(nearest) is { } column)
        {
            return
            [
                new(
                    ErrorCode.RequirementFailed,
                    Where,
                    Experiment.Columns[column].Name,
                    "a number",
                    NoValue.None.Label
                ),
            ];
        }
        return Unmet(nearest, Experiment.Plan.Constraints, () => Where);
    }

    /// <summary>The point's name is a function, since a large sweep should not name the points that pass.</summary>
    private IEnumerable<Finding> Unmet(PointResult point, IEnumerable<Bound> bounds, Func<string> where)
    {
        foreach (var bound in bounds)
        {
            var value = point.Values[bound.Column];
            if (bound.Excess(value) > 0)
            {
                var measure = Experiment.Columns[bound.Column].Name;
                yield return new(
                    ErrorCode.RequirementFailed,
                    where(),
                    measure,
                    bound.ToString(),
                    TextTable.Figure(value)
                );
            }
        }
    }
}
