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

    /// <summary>The sentence that says how many deadlines have each verdict.</summary>
    public static string Tally(IEnumerable<DeadlineVerdict> verdicts, string subject = "Deadlines")
    {
        var counts = verdicts.CountBy(verdict => verdict).OrderBy(count => count.Key);
        return $"{subject}: {string.Join(", ", counts.Select(count => Counted(count.Key, count.Value)))}.";

        static string Counted(DeadlineVerdict verdict, int count) =>
            $"{Wording.Number(count)} {(verdict == DeadlineVerdict.None ? "without one" : NameOf(verdict))}";
    }

    /// <summary>What a deadline must be, given the mildest verdict that fails a run.</summary>
    public static string Expectation(DeadlineVerdict? mildestFailure) =>
        mildestFailure == DeadlineVerdict.SeenMissed ? "not seen missed" : "proven met";

    /// <summary>
    /// Missed deadlines come first and undecided ones next, each ordered by the share of the deadline that was seen.
    /// </summary>
    public static IEnumerable<ReceptionResult> MostCriticalFirst(WorstCases cases) =>
        cases
            .Receptions.OrderByDescending(result => result.Verdict)
            .ThenByDescending(result => result.Observed / (result.Reception.Deadline ?? 1.Seconds));
}
