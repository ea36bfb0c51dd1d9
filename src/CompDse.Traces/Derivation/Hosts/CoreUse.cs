namespace CompDse.Traces;

/// <summary>How long a core ran, and how many cycles that came to.</summary>
/// <param name="Nanoseconds">The running time.</param>
/// <param name="Cycles">The cycles in that time.</param>
/// <param name="HighestHertz">
/// The highest frequency that was seen, which stands in for the mean if the core never ran.
/// </param>
internal readonly record struct CoreUse(double Nanoseconds, double Cycles, long HighestHertz)
{
    /// <summary>The mean frequency while the core ran, at which the traced cycles take the traced time.</summary>
    public long Hertz => Nanoseconds > 0 ? Math.Max(1, (long)Math.Round(Cycles / Nanoseconds * 1e9)) : HighestHertz;

    public static CoreUse operator +(CoreUse left, CoreUse right) =>
        new(
            left.Nanoseconds + right.Nanoseconds,
            left.Cycles + right.Cycles,
            Math.Max(left.HighestHertz, right.HighestHertz)
        );

    public static CoreUse Sum(IEnumerable<CoreUse> uses) => uses.Aggregate((sum, use) => sum + use);
}
