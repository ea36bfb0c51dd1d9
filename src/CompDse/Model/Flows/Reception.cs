namespace CompDse;

/// <summary>One flow at one of its receivers.</summary>
public sealed class Reception
{
    internal Reception(int stream, FrameStream of, Node target, int[] legs)
    {
        Stream = stream;
        Flow = of.Name;
        Deadline = of.Spec.Deadline;
        Target = target;
        Legs = legs;
    }

    /// <summary>The flow's name.</summary>
    public string Flow { get; }

    /// <summary>The receiver.</summary>
    public Node Target { get; }

    /// <summary>The flow's deadline, if it has one.</summary>
    public Duration? Deadline { get; }

    internal int Stream { get; }

    /// <summary>Its route.</summary>
    internal int[] Legs { get; }

    /// <summary>Both names, as in <c>brake:wheel</c>.</summary>
    public override string ToString() => $"{Flow}:{Target}";
}
