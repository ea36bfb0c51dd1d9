namespace CompDse;

/// <summary>A latency that is never exceeded, or the reason why none is known.</summary>
/// <param name="Latency">The bound in picoseconds, or null if there is none.</param>
/// <param name="WhyNone">A clause that says why there is no bound, or null if there is one.</param>
internal readonly record struct UpperBound(long? Latency, string? WhyNone)
{
    public static UpperBound Of(long latency) => new(latency, null);

    public static UpperBound None(string reason) => new(null, reason);
}
