namespace CompDse;

/// <summary>One stage of a <see cref="LinkRoute"/>.</summary>
/// <param name="Delay">The picoseconds that every message takes, apart from its transmission.</param>
/// <param name="PicosecondsPerByte">The speed of the transmission.</param>
/// <param name="Framing">How the messages have been cut into frames, if they have.</param>
/// <param name="Queue">The queue at which the messages wait for others, if they do.</param>
internal sealed record LinkStage(long Delay, double PicosecondsPerByte, Framing? Framing, NetworkQueue? Queue)
{
    /// <summary>The picoseconds for which a message takes the wire, with the gap after each of its frames.</summary>
    public long TimeFor(long bytes)
    {
        if (Framing is not { } framing)
            return OnWire(bytes);

        var gap = OnWire(framing.Gap);
        var fullFrames = framing.FramesOf(bytes) - 1;
        var fullFrame = Saturating.Add(OnWire(framing.OnWire(framing.MostPayload)), gap);
        var lastFrame = OnWire(framing.OnWire(bytes - (fullFrames * framing.MostPayload)));
        return Saturating.Add(Saturating.Multiply(fullFrames, fullFrame), lastFrame, gap);
    }

    private long OnWire(long bytes) => Picoseconds.Round(bytes * PicosecondsPerByte);
}

/// <summary>
/// The way of the messages that one task writes for one reader. They are delivered in order, so a small message can be
/// as slow as the largest.
/// </summary>
internal sealed class LinkRoute(TaskProfile writer, int outlet, LinkStage[] stages)
{
    private readonly long _fewestBytes = SizesOf(writer, outlet).Min();
    private readonly long _mostBytes = SizesOf(writer, outlet).Max();

    public TaskProfile Writer => writer;

    public int Outlet => outlet;

    public LinkStage[] Stages => stages;

    public long ShortestDelay => ShortestDelayBefore(stages.Length);

    public WorstTime LongestDelay() => LongestDelayBefore(stages.Length);

    /// <summary>By how much the times from a write until one of its frames reaches a stage can differ.</summary>
    public WorstTime JitterBefore(int stage) => LongestDelayBefore(stage).Minus(ShortestDelayBefore(stage));

    private static IEnumerable<long> SizesOf(TaskProfile writer, int outlet) =>
        writer.Node.Writes.Where(write => write.Outlet == outlet).Select(write => write.Bytes);

    private WorstTime LongestDelayBefore(int end)
    {
        WorstTime delay = 0;
        foreach (var stage in stages.AsSpan(0, end))
            delay += (stage.Queue?.Delay ?? stage.TimeFor(_mostBytes)) + stage.Delay;
        return delay;
    }

    private long ShortestDelayBefore(int end)
    {
        // The first frame of a message goes on before the others have been sent.
        var delay = 0L;
        foreach (var stage in stages.AsSpan(0, end))
            delay = Saturating.Add(delay, stage.Delay, stage.Framing is null ? stage.TimeFor(_fewestBytes) : 0);
        return delay;
    }
}
