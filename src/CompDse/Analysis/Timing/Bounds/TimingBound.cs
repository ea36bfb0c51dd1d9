namespace CompDse;

/// <summary>A time that no run can exceed, or the reason why the analysis gives none.</summary>
/// <param name="Time">The bound, or null if there is none.</param>
/// <param name="Reason">Why there is no bound, as a clause that follows "because". It is empty if there is one.</param>
internal sealed record TimingBound(Duration? Time, string Reason = "")
{
    public static TimingBound None(string reason) => new(Time: null, reason);

    /// <summary>The bound as the value of a measure.</summary>
    public object AsValue() => Time ?? (object)NoValue.None;
}

/// <summary>The bounds of a chain.</summary>
internal sealed record ChainBounds(TimingBound Reaction, TimingBound Age);
