namespace CompDse;

/// <summary>What a traffic file says of a message, kept for error messages and to save the file as it was.</summary>
/// <param name="Id">The message's id, if the file gives one.</param>
/// <param name="Time">The time in seconds as it is written, which may have more digits than picoseconds do.</param>
/// <param name="Location">The place of the message in the file.</param>
internal readonly record struct ArrivalOrigin(string? Id, string? Time, Location Location);

/// <summary>A message that enters a network.</summary>
public sealed class Arrival
{
    /// <summary>
    /// Makes a message of <paramref name="size"/> that <paramref name="source"/> sends at <paramref name="time"/>.
    /// </summary>
    public Arrival(Duration time, Node source, Node target, DataSize size)
    {
        Time = time.NotNegative("the time of an arrival");
        if (size.TotalBytes < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the size of a message cannot be {size}. Give zero or more."
            );
        }

        Source = source;
        Target = target;
        Size = size;
    }

    /// <summary>The time at which the message enters the network.</summary>
    public Duration Time { get; }

    /// <summary>The node that sends the message.</summary>
    public Node Source { get; }

    /// <summary>The node that the message is for.</summary>
    public Node Target { get; }

    /// <summary>The size of the payload.</summary>
    public DataSize Size { get; }

    /// <summary>What the message's file says of it. It is empty for a message that came from no file.</summary>
    internal ArrivalOrigin Origin { get; init; }

    /// <summary>Returns the time, the nodes and the size, as in <c>1 ms: a -> b, 64 B</c>.</summary>
    public override string ToString() => $"{Time}: {Source} -> {Target}, {Size}";
}
