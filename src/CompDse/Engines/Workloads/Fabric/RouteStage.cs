namespace CompDse;

/// <summary>A switch, or a port of an Ethernet switch, on a route that has a queue somewhere.</summary>
internal readonly record struct RouteStage
{
    /// <summary>The value of <see cref="Queue"/> where messages do not wait for each other.</summary>
    public const int NoQueue = -1;

    /// <summary>The picoseconds before a message can be sent.</summary>
    public long DelayBefore { get; init; }

    public double PicosecondsPerByte { get; init; }

    /// <summary>The picoseconds from the last bit that is sent to the next stage.</summary>
    public long DelayAfter { get; init; }

    /// <summary>The number of the stage's queue, which stages of other routes may share.</summary>
    public int Queue { get; init; }

    /// <summary>The index of the following stage, or <see cref="Hop.Last"/>.</summary>
    public int Next { get; init; }

    /// <summary>How the stage cuts a message into frames. A stage that sends messages whole has no framing.</summary>
    public Framing? Framing { get; init; }

    /// <summary>Whether the message goes on whole from here, once its last frame has been sent.</summary>
    public bool JoinsFrames { get; init; }
}
