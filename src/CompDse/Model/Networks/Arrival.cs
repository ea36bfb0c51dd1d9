namespace CompDse;

/// <summary>A message that enters a network.</summary>
public sealed class Arrival
{
    /// <summary>
    /// A message of <paramref name="size"/> that <paramref name="source"/> sends at <paramref name="time"/>.
    /// </summary>
    public Arrival(Duration time, Node source, Node target, DataSize size)
    {
        Time = time.NotNegative("the time of an arrival");
        Source = source;
        Target = target;
        Size =
            size.TotalBytes >= 0
                ? size
                : throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"the size of a message cannot be {size}. Give zero or more."
                );
    }

    /// <summary>When it enters.</summary>
    public Duration Time { get; }

    /// <summary>Where it enters.</summary>
    public Node Source { get; }

    /// <summary>Where it goes.</summary>
    public Node Target { get; }

    /// <summary>Its payload.</summary>
    public DataSize Size { get; }

    /// <summary>
    /// What its file says of it, if it came from one. The time there may have more digits than picoseconds do.
    /// </summary>
    internal (string? Id, string? Time, Location Location) Origin { get; init; }

    /// <summary>All four, as in <c>1 ms: a -> b, 64 B</c>.</summary>
    public override string ToString() => $"{Time}: {Source} -> {Target}, {Size}";
}
