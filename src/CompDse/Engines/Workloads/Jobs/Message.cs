namespace CompDse;

/// <summary>One reader's copy of a message in a run with jobs, from its write until it is read or dropped.</summary>
internal struct Message
{
    /// <summary>The link on which it travels. A message from the environment has none.</summary>
    public int Link;

    /// <summary>The party that wrote it, or <see cref="TaskGraph.Environment"/>.</summary>
    public int Writer;

    /// <summary>The worker that wrote it, or <see cref="ProcessEntity.None"/> if it left without one.</summary>
    public int Worker;

    /// <summary>The slot of the next message on its link, and later in its inbox.</summary>
    public int Next;

    /// <summary>For a message of a channel, its number in the <see cref="Script"/>.</summary>
    public int NumberInScript;

    /// <summary>When it reached the end of its route, or <see cref="Moment.Never"/> until then.</summary>
    public Moment Arrival;

    /// <summary>When it entered its inbox. That is after its arrival if it overtook an earlier message.</summary>
    public long DeliveredAt;
}
