namespace CompDse;

/// <summary>One job's part in a verdict.</summary>
/// <param name="Name">The name of the experiment, or null for the one job of a command line.</param>
/// <param name="Outcome">What the job gave, or null if only the baseline has the experiment.</param>
/// <param name="Findings">The checks that failed.</param>
/// <param name="HasOtherModel">Whether the baseline was made from another model.</param>
internal sealed record CheckedJob(string? Name, IOutcome? Outcome, List<Finding> Findings, bool HasOtherModel = false);

/// <summary>
/// Whether results meet their requirements and match their baseline. Its text is a summary in Markdown.
/// </summary>
public sealed partial class Verdict
{
    private Verdict(List<CheckedJob> jobs, Ratio? tolerance)
    {
        Jobs = jobs;
        Tolerance = tolerance;
    }

    /// <summary>Whether every check passed.</summary>
    public bool Passed => Jobs.TrueForAll(job => job.Findings.Count == 0);

    internal List<CheckedJob> Jobs { get; }

    /// <summary>The tolerance of the comparison, or null if there was no baseline.</summary>
    internal Ratio? Tolerance { get; }

    /// <param name="outcomes">What was run.</param>
    /// <param name="baseline">What to compare the outcomes with, if anything.</param>
    /// <param name="tolerance">How far a value may be from the baseline's.</param>
    /// <param name="isWhole">Whether all experiments were run, so that any other in the baseline has gone.</param>
    internal static Verdict Of(IReadOnlyList<IOutcome> outcomes, Baseline? baseline, Ratio tolerance, bool isWhole)
    {
        if (tolerance.Value is not >= 0)
            throw new CompDseException(ErrorCode.InvalidValue, $"a tolerance cannot be {tolerance}. Give 0% or more.");

        if (baseline is null)
        {
            var checkedAlone = outcomes.Select(outcome => new CheckedJob(
                outcome.Name,
                outcome,
                [.. outcome.UnmetRequirements()]
            ));
            return new([.. checkedAlone], tolerance: null);
        }

        var counterparts = outcomes.Select(outcome => FindIn(baseline, outcome.Name, outcomes.Count)).ToList();
        var jobs = outcomes.Zip(counterparts, (outcome, stored) => Compare(outcome, stored, tolerance)).ToList();
        if (isWhole)
        {
            foreach (var gone in baseline.Experiments.Where(stored => !counterparts.Contains(stored)))
                jobs.Add(new(gone.Name, Outcome: null, [Finding.OfPresence("", "the experiment", isNew: false)]));
        }

        return new(jobs, tolerance);
    }

    private static StoredResults? FindIn(Baseline baseline, string? name, int outcomeCount)
    {
        // The results of a command line have no name, and match any single experiment.
        if (baseline.Experiments is [var only] && outcomeCount == 1 && (name is null || only.Name is null))
            return only;

        if (name is null)
        {
            throw new CompDseException(
                ErrorCode.Baseline,
                "this baseline has several experiments. Name the file of the one to compare with.",
                new(baseline.Path)
            );
        }

        return baseline.Experiments.Find(stored => stored.Name == name);
    }

    private static CheckedJob Compare(IOutcome outcome, StoredResults? stored, Ratio tolerance)
    {
        var findings = outcome.UnmetRequirements().ToList();
        if (stored is null)
            return new(outcome.Name, outcome, [.. findings, Finding.OfPresence("", "the experiment", isNew: true)]);

        var current = outcome.ToStored();
        findings.AddRange(new BaselineComparison(stored, current, tolerance.Value).Findings());
        return new(outcome.Name, outcome, findings, HasOtherModel: stored.Model != current.Model);
    }
}
