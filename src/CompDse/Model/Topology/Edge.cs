namespace CompDse;

/// <summary>One direction of a link.</summary>
public sealed class Edge
{
    internal Edge(string id, Node source, Node target, DataRate bandwidth, Duration delay)
    {
        Id = id;
        Source = source;
        Target = target;
        Bandwidth = bandwidth;
        Delay = delay;
    }

    /// <summary>The node that sends.</summary>
    public Node Source { get; }

    /// <summary>The node that receives.</summary>
    public Node Target { get; }

    /// <summary>The rate at which the source sends on this edge.</summary>
    public DataRate Bandwidth { get; }

    /// <summary>The time that a bit takes from one end to the other.</summary>
    public Duration Delay { get; }

    /// <summary>The id that the edge has in a saved network.</summary>
    internal string Id { get; }

    /// <summary>Returns the names of both ends, as in <c>a -> b</c>.</summary>
    public override string ToString() => $"{Source} -> {Target}";

    /// <summary>Makes an edge for a topology that is never saved, and that keeps its bandwidths elsewhere.</summary>
    internal static Edge WithoutBandwidth(Node source, Node target, Duration delay = default) =>
        new(id: "", source, target, bandwidth: default, delay);
}
