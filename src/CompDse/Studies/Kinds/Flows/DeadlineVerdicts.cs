namespace CompDse;

/// <summary>Names the verdicts on deadlines, and ranks receptions by them.</summary>
internal static class DeadlineVerdicts
{
    public static string NameOf(DeadlineVerdict verdict) =>
        verdict switch
        {
            DeadlineVerdict.None => "no deadline",
            DeadlineVerdict.ProvenMet => "proven met",
            DeadlineVerdict.Undecided => "undecided",
            _ => "seen missed",
        };

    /// <summary>
    /// Missed deadlines come first and undecided ones next, each ordered by the share of the deadline that was seen.
    /// </summary>
    public static IEnumerable<ReceptionResult> MostCriticalFirst(WorstCases cases) =>
        cases
            .Receptions.OrderByDescending(result => result.Verdict)
            .ThenByDescending(result => result.Observed / (result.Reception.Deadline ?? 1.Seconds));
}
