namespace CompDse;

/// <summary>A model's requirement on the reaction time or the data age of a chain.</summary>
/// <param name="Series">The times that are limited.</param>
/// <param name="Most">The longest time that is allowed.</param>
/// <param name="CanBeProven">Whether the model has all that affects timing.</param>
internal sealed record ChainLimit(BoundedSeries Series, Duration Most, bool CanBeProven)
{
    public DeadlineVerdict Verdict
    {
        get
        {
            if (Series.LongestOfAllRuns > Most)
                return DeadlineVerdict.SeenMissed;
            return CanBeProven && Series.Bound.Time <= Most ? DeadlineVerdict.ProvenMet : DeadlineVerdict.Undecided;
        }
    }
}
