namespace CompDse;

/// <summary>
/// Whether results meet their requirements and match their baseline. Its text is a summary in Markdown.
/// </summary>
public sealed class Verdict
{
    private Verdict(List<CheckedExperiment> experiments, Ratio? tolerance)
    {
        Experiments = experiments;
        Tolerance = tolerance;
    }

    /// <summary>Whether every check passed.</summary>
    public bool Passed => Experiments.TrueForAll(experiment => experiment.Findings.Count == 0);

    internal List<CheckedExperiment> Experiments { get; }

    /// <summary>Null if there was no baseline.</summary>
    internal Ratio? Tolerance { get; }

    /// <summary>The summary, fit for a pull request.</summary>
    public override string ToString() => MarkdownSummary.Format(this);

    /// <param name="study">What was run.</param>
    /// <param name="baseline">What to compare it with.</param>
    /// <param name="tolerance">How far a value may be from the baseline's.</param>
    /// <param name="isWhole">Whether all experiments were run, so that any other in the baseline has gone.</param>
    internal static Verdict Of(List<NamedResults> study, Baseline? baseline, Ratio tolerance, bool isWhole)
    {
        if (!(tolerance.Value >= 0))
            throw new CompDseException(ErrorCode.InvalidValue, $"a tolerance cannot be {tolerance}. Give 0% or more.");

        var stored = study.ConvertAll(experiment =>
            baseline is null ? null : Find(experiment.Name, baseline, study.Count)
        );
        var experiments = study.Zip(stored, (experiment, then) =>
            new CheckedExperiment(
                experiment.Name,
                experiment.Results,
                [.. Unmet(experiment.Results), .. baseline is null ? [] : Compare(then, experiment, tolerance)],
                HasOtherModel: then is not null && then.Model != Fingerprint.OfModel(experiment.Results.Experiment)
            )
        );
        var gone = isWhole ? baseline?.Experiments.Where(old => !stored.Contains(old)) : null;
        return new(
            [
                .. experiments,
                .. (gone ?? []).Select(old => new CheckedExperiment(
                    old.Name,
                    null,
                    [Comparison.Presence("", "the experiment", isNew: false)],
                    false
                )),
            ],
            baseline is null ? null : tolerance
        );
    }

    private static StoredResults? Find(string? name, Baseline baseline, int experiments) =>
        baseline.Experiments switch
        {
            [var only] when experiments == 1 && (name is null || only.Name is null) => only,
            _ when name is null => throw new CompDseException(
                ErrorCode.Baseline,
                "this baseline has several experiments. Name the file of the one to compare with.",
                new(baseline.Path)
            ),
            var all => all.Find(stored => stored.Name == name),
        };

    private static IEnumerable<Finding> Compare(StoredResults? then, NamedResults now, Ratio tolerance) =>
        then is null
            ? [Comparison.Presence("", "the experiment", isNew: true)]
            : new Comparison(then, Baseline.Of(now), tolerance.Value).Findings();

    private static IEnumerable<Finding> Unmet(Results results)
    {
        var experiment = results.Experiment;
        if (results.Points.Count == 0 && !results.Nearest.IsStable)
            return [new(ErrorCode.RequirementFailed, "", "every design that was tried", "stable", Unstable.Label)];

        return results.Points.Count == 0
            ? Unmet(results.Nearest, experiment.Plan!.Constraints, "the design nearest to the constraints")
            : results.Points.SelectMany(
                (point, at) => Unmet(point, experiment.Requirements, experiment.Plan is null ? null : $"point {at}")
            );

        IEnumerable<Finding> Unmet(PointResult point, IEnumerable<Bound> bounds, string? where) =>
            bounds
                .Where(bound => bound.Excess(point.Values[bound.Column]) > 0)
                .Select(bound => new Finding(
                    ErrorCode.RequirementFailed,
                    where ?? Wording.Settings(point.Settings),
                    experiment.Columns[bound.Column].Name,
                    bound.ToString(),
                    TextTable.Figure(point.Values[bound.Column])
                ));
    }
}

/// <summary>One experiment's part in a verdict. It has no results if only the baseline has it.</summary>
internal sealed record CheckedExperiment(string? Name, Results? Results, List<Finding> Findings, bool HasOtherModel);
