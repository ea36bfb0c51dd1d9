namespace CompDse;

/// <summary>One flow at one of its receivers.</summary>
public sealed class Reception
{
    internal Reception(int streamIndex, FrameStream stream, Node target, int[] legs)
    {
        Stream = streamIndex;
        Flow = stream.Name;
        Deadline = stream.Spec.Deadline;
        Target = target;
        Legs = legs;
    }

    /// <summary>The flow's name.</summary>
    public string Flow { get; }

    /// <summary>The receiver.</summary>
    public Node Target { get; }

    /// <summary>The flow's deadline, if it has one.</summary>
    public Duration? Deadline { get; }

    /// <summary>The index of the stream in the flow table.</summary>
    internal int Stream { get; }

    /// <summary>The route from the source to the receiver, with one leg for each hop.</summary>
    internal int[] Legs { get; }

    /// <summary>The names of the flow and the receiver, as in <c>brake:wheel</c>.</summary>
    public override string ToString() => $"{Flow}:{Target}";
}
