namespace CompDse;

/// <summary>
/// What one hop adds to a chain, from the release of a job of the writer to that of a job of the reader.
/// </summary>
/// <param name="Forward">The longest time until the first job of the reader that has the data or newer data.</param>
/// <param name="Backward">The longest time until the last job of the reader that still rests on the data.</param>
internal readonly record struct HopDelay(WorstTime Forward, WorstTime Backward)
{
    public static HopDelay None(string reason) => new(WorstTime.None(reason), WorstTime.None(reason));

    public static HopDelay Max(HopDelay a, HopDelay b) =>
        new(WorstTime.Max(a.Forward, b.Forward), WorstTime.Max(a.Backward, b.Backward));
}

/// <summary>Two neighbours in a chain, both of which have a response bound.</summary>
internal sealed class ChainHop(SystemAnalysis system, ReleaseGaps gaps, TaskProfile writer, TaskProfile reader)
{
    /// <summary>The inboxes of the reader into which the writer writes.</summary>
    private readonly int[] _inboxes =
    [
        .. system
            .Graph.LinksBetween(writer.Node.Index, reader.Node.Index)
            .Select(link => system.Graph.Links[link].Inbox),
    ];

    /// <summary>Whether each job of the reader is released by a message of the writer, and reads no other.</summary>
    public bool IsOneToOne =>
        _inboxes is [var inbox]
        && reader.Node.Triggers.AsSpan().SequenceEqual(_inboxes)
        && HasOneWriter(TopicOf(inbox))
        && !Array.Exists(reader.Node.Polls, poll => poll.Inbox == inbox);

    /// <summary>The first step of the writer that sends data over this hop.</summary>
    public int FirstWriteStep =>
        Array.FindIndex(writer.Node.Steps, step =>
            step.Writes.Any(write => _inboxes.Any(inbox => OutletTo(inbox) == write.Outlet))
        );

    /// <summary>The last step of the reader that takes data from this hop, or -1 if only its triggers do.</summary>
    public int LastPollStep =>
        Array.FindLastIndex(reader.Node.Steps, step => step.Polls.Any(poll => _inboxes.Contains(poll.Inbox)));

    /// <summary>A job goes on with the message that it read last, so the slowest of several topics counts.</summary>
    public HopDelay Delay() => _inboxes.Select(DelayThrough).Aggregate(HopDelay.Max);

    private static bool HasOneWriter(TopicNode topic) => topic.Outlets.Count == 1 && !topic.HasInput;

    private TopicNode TopicOf(int inbox) => system.Graph.Topics[system.Graph.Inboxes[inbox].Topic];

    private int OutletTo(int inbox) => system.Graph.OutletOf(TopicOf(inbox), writer.Node.Index);

    private HopDelay DelayThrough(int inbox)
    {
        var transit = system.Network.RouteOf(OutletTo(inbox), inbox).LongestDelay();
        var delivery = writer.LatestOutput(system.ResponseOf(writer)) + transit;
        if (writer.Node.MaySkip(OutletTo(inbox)))
            return OfSkippedWrites(inbox, delivery);
        if (reader.Node.Triggers.Contains(inbox))
            return OfTrigger(inbox, delivery);

        var mostTaken = reader.Node.Polls.Where(poll => poll.Inbox == inbox).Max(poll => poll.MostMessages);
        var isInPlaceForReader = transit.Time == 0 && ReaderWaitsForWriter();
        return OfSample(inbox, mostTaken, isInPlaceForReader ? 0 : delivery);
    }

    /// <summary>
    /// Data may never get through a write that jobs skip. Its age still has a bound if each job of the reader has a
    /// message of its own, as no job then goes on with old data.
    /// </summary>
    private HopDelay OfSkippedWrites(int inbox, WorstTime delivery)
    {
        var none = WorstTime.None(NoBound.SkippedWrites(TopicOf(inbox).Name, writer.Name));
        return new(none, IsOneToOne ? delivery : none);
    }

    private HopDelay OfTrigger(int inbox, WorstTime delivery)
    {
        var topic = TopicOf(inbox);
        if (Array.Exists(reader.Node.Polls, poll => poll.Inbox == inbox))
            return HopDelay.None(NoBound.LostMessages(topic.Name, reader.Name));

        // A message of a join waits for the other topics, so a join only samples its triggers.
        var sampled = OfSample(inbox, mostTaken: 1, delivery);
        if (reader.Node.Triggers.Length > 1)
            return sampled;

        var keepsEveryMessage = gaps.KeepsEveryMessage(reader, inbox);
        if (keepsEveryMessage && HasOneWriter(topic))
            return new(delivery, delivery);

        // The jobs that other writers trigger go on with the old data.
        if (keepsEveryMessage)
            return new(delivery, gaps.Of(writer).Longest + delivery);
        if (!HasOneWriter(topic))
            return HopDelay.None(NoBound.Overwritten(topic.Name));

        var lost = WorstTime.None(NoBound.LostMessages(topic.Name, reader.Name));
        return new(sampled.Forward.Exists ? sampled.Forward : lost, delivery);
    }

    /// <summary>The delay if each job of the reader takes the newest message that has been delivered.</summary>
    private HopDelay OfSample(int inbox, int mostTaken, WorstTime delivery)
    {
        var topic = TopicOf(inbox);
        var queue = system.Design.QueueOf(topic);
        if (mostTaken < queue.Capacity || (queue.IsBounded && queue.WhenFull != WhenFull.DropOldest))
            return HopDelay.None(NoBound.Backlog(topic.Name, reader.Name));
        if (queue.IsBounded && !HasOneWriter(topic))
            return HopDelay.None(NoBound.Overwritten(topic.Name));

        // A run counts reactions once every clocked member has started, but does not wait for a triggered member.
        var releases = gaps.Of(reader);
        var wait = reader.Node.Spec.IsClocked ? releases.Longest : WorstTime.Max(releases.Longest, releases.FirstBy);
        return new(delivery + wait, gaps.Of(writer).Longest + delivery);
    }

    /// <summary>
    /// Whether a job of the reader cannot read before the writer's earlier jobs have ended, as it is less urgent on the
    /// same core. A first step that takes no time could slip in between two jobs of the writer.
    /// </summary>
    private bool ReaderWaitsForWriter()
    {
        var first = writer.Process;
        var second = reader.Process;
        var sharesOneCore = first.HostIndex == second.HostIndex && first.CoreCount == 1 && first.HasSameCoresAs(second);
        var beginsWithWork = reader.Steps[0] is { IsOffloaded: false, Least: > 0 };
        var followsSchedule = !writer.HasLogicalExecutionTime && !reader.HasLogicalExecutionTime;
        return sharesOneCore && second.IsLessUrgentThan(first) && !first.Suspends && beginsWithWork && followsSchedule;
    }
}
