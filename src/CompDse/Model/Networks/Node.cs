namespace CompDse;

/// <summary>A host or a switch of a <see cref="Network"/>, known by its name.</summary>
public sealed record Node
{
    private Node(string name) => Name = name;

    /// <summary>The name, unique in a network and all networks inside it.</summary>
    public string Name { get; }

    /// <summary>The node of this name.</summary>
    public static Node Named(string name) => new(Names.Checked(name, "node"));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}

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

    /// <summary>The speed at which it sends.</summary>
    public DataRate Bandwidth { get; }

    /// <summary>The time that a bit takes from one end to the other.</summary>
    public Duration Delay { get; }

    internal string Id { get; }

    /// <summary>Both names, as in <c>a -> b</c>.</summary>
    public override string ToString() => $"{Source} -> {Target}";
}

/// <summary>
/// A node as a network has it. <paramref name="Delay"/> is the time from receiving a frame to queueing it for the next
/// edge.
/// </summary>
internal sealed record NodeSpec(Node Node, bool IsSwitch, Duration Delay);
