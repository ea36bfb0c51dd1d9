namespace CompDse;

/// <summary>The worst case of every reception of one flow set, as <c>compdse wctt</c> finds them.</summary>
/// <param name="Cases">What the search found.</param>
/// <param name="Chosen">
/// The receptions that the user has asked about. If there are none, the most critical are shown.
/// </param>
/// <param name="MildestFailure">
/// The mildest verdict on a deadline that fails the run, or null if nothing is required.
/// </param>
/// <param name="Code">The design as C#, or null if no design gives these worst cases.</param>
internal sealed record WorstCaseOutcome(
    WorstCases Cases,
    List<ReceptionResult> Chosen,
    DeadlineVerdict? MildestFailure = null,
    string? Code = null
) : IOutcome
{
    public string? Name => null;

    public IReadOnlyList<Problem> Warnings => [];

    public bool HasRequirements => MildestFailure is not null;

    public IEnumerable<Finding> UnmetRequirements() =>
        DeadlineVerdicts
            .MostCriticalFirst(Cases)
            .Where(result => result.Verdict >= MildestFailure)
            .Select(FindingAbout);

    public StoredResults ToStored()
    {
        var rows = Cases.Receptions.Select(result =>
            StoredPoint.OfReception(
                result.Reception.Flow,
                result.Reception.Target.Name,
                result.Observed,
                result.Bound,
                result.Reception.Deadline
            )
        );
        return new(Name, FlowFingerprint.Of(Cases.Plan.Table), Objectives: [], [.. rows]);
    }

    private Finding FindingAbout(ReceptionResult result)
    {
        var reception = result.Reception;
        var verdict = DeadlineVerdicts.NameOf(result.Verdict);
        var observed = TextTable.Figure(result.Observed);
        var expected = DeadlineVerdicts.Expectation(MildestFailure);
        var what = $"the deadline of {reception.Deadline}";
        return new(ErrorCode.RequirementFailed, $"{reception}", what, expected, $"{verdict} ({observed} observed)")
        {
            Sentence = $"the deadline of {reception} ({reception.Deadline}) is {verdict}: {observed} was observed.",
            Location = Cases.Plan.Table.Streams[reception.Stream].Spec.Location,
        };
    }
}
