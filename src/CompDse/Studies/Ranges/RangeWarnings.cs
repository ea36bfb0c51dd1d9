namespace CompDse;

/// <summary>Says where the results of a model with several runs are less sure than they look.</summary>
internal static class RangeWarnings
{
    private const int MostOfAKind = 3;

    public static IEnumerable<Problem> Of(Results results)
    {
        if (results.LacksOtherRuns)
        {
            const string Message =
                "OMNeT++ ran the model's typical run alone, "
                + "so these values have no ranges and are not the medians of the runs. "
                + "Leave out --omnet for those.";
            return [new(ErrorCode.IncompleteRange, Message)];
        }

        var sampled = results.Answer.Where(point => point.Samples is not null).ToList();
        var placed = sampled.ConvertAll(point => new PlacedSamples(point.MessagePrefix, point.Samples!));
        return [.. AboutGaps(placed, results.Experiment.Columns), .. AboutLimits(results, sampled)];
    }

    /// <summary>The warnings about the rows that could not be simulated, and the values that some runs lack.</summary>
    public static IEnumerable<Problem> AboutGaps(List<PlacedSamples> points, IEnumerable<NamedMeasure> columns)
    {
        var failures = points.SelectMany(point =>
            point.Samples.Failures.Select(reason => (point.Prefix, Reason: reason))
        );
        foreach (var (prefix, reason) in failures.DistinctBy(failure => failure.Reason).Take(MostOfAKind))
            yield return new(ErrorCode.IncompleteRange, prefix + reason);

        var names = columns
            .Where(
                (column, index) =>
                    PointSamples.HasRange(column.Probe)
                    && points.Exists(point => point.Samples.IsMissingInSomeRuns(index))
            )
            .Select(column => column.Name)
            .ToList();
        if (names.Count > 0)
        {
            yield return new(
                ErrorCode.IncompleteRange,
                $"not every run has a value for {Wording.QuotedNames(names)}, so not all runs count there. "
                    + "A run may lack what is measured, or end before it happens."
            );
        }
    }

    private static IEnumerable<Problem> AboutLimits(Results results, List<PointResult> points)
    {
        var experiment = results.Experiment;
        foreach (var limit in experiment.Requirements.Concat(experiment.Plan?.Constraints ?? []).Distinct())
        {
            var doubtful = points.FindAll(point => IsMetOnlyInPart(limit, point));
            if (doubtful is not [var first, ..])
                continue;

            var range = first.RangeAt(limit.Column)!;
            var others =
                doubtful.Count > 1 ? $" The same holds at {Wording.Count(doubtful.Count - 1, "more point")}." : "";
            yield return new(
                ErrorCode.UncertainLimit,
                $"{first.MessagePrefix}'{experiment.Columns[limit.Column].Name}' is {limit} as predicted, "
                    + "but its 90% range is "
                    + $"{RoughFigure.Between(range.Low, range.High)}. A real run may miss the limit.{others}"
            );
        }
    }

    private static bool IsMetOnlyInPart(Bound limit, PointResult point) =>
        limit.Excess(point.Values[limit.Column]) == 0
        && point.RangeAt(limit.Column) is { } range
        && limit.Excess(range.Low) + limit.Excess(range.High) > 0;
}

/// <summary>The samples of a point, with the start of a message about that point.</summary>
internal sealed record PlacedSamples(string Prefix, PointSamples Samples);
