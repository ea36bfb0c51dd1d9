namespace CompDse;

/// <summary>
/// Finds how densely the jobs of each task can be released, by following triggers back to the clocks. A skipped
/// release, a skipped write or a dropped message only thins the jobs out, so none of them is counted on.
/// </summary>
internal sealed class ArrivalAnalysis(SystemAnalysis system)
{
    /// <summary>Each merge of writers can double the streams, so their number needs a limit.</summary>
    private const int MostStreams = 256;

    private readonly EventCurve?[] _releases = new EventCurve?[system.Tasks.Length];
    private readonly bool[] _isBeingFollowed = new bool[system.Tasks.Length];

    private TaskGraph Graph => system.Graph;

    /// <summary>Forgets the curves, as the response bounds from which they follow may have risen.</summary>
    public void Forget() => Array.Clear(_releases);

    public EventCurve ReleasesOf(TaskProfile task)
    {
        var index = task.Node.Index;
        if (_releases[index] is { } known)
            return known;
        if (_isBeingFollowed[index])
            return EventCurve.None(NoBound.TriggerCycle(task.Name));

        _isBeingFollowed[index] = true;
        var releases = task.Node.Triggers.Length > 0 ? OfTriggers(task) : OfClock(task);
        _isBeingFollowed[index] = false;
        _releases[index] = releases;
        return releases;
    }

    /// <summary>
    /// The jobs of a task that can have work left in a window: those released in it, or up to a response time before.
    /// </summary>
    public EventCurve UnfinishedJobsOf(TaskProfile task) => ReleasesOf(task).Delayed(system.ResponseOf(task));

    /// <summary>
    /// The times at which one of the writes in <see cref="TaskNode.Writes"/> is made. Each time, up to
    /// <see cref="TopicWrite.MostCount"/> messages leave.
    /// </summary>
    public EventCurve WritesOf(TaskProfile task, int position)
    {
        var earliest = task.EarliestWrite(position);
        var releases = ReleasesOf(task);
        var writes = releases.Delayed(task.LatestOutput(system.ResponseOf(task)).Minus(earliest));
        if (writes.Streams is not [var stream])
            return writes;

        var addedJitter = task.LatestOutput(system.ResponseWithoutJitterOf(task)).Minus(earliest);
        var writesInTurn = task.Process.Workers == 1 && !task.HasLogicalExecutionTime;
        return EventCurve.Of(
            stream with
            {
                Jitter = Saturating.Add(releases.Streams[0].Jitter, addedJitter.Time),
                Distance = Math.Max(stream.Distance, writesInTurn ? task.LeastTime : 0),
            }
        );
    }

    /// <summary>
    /// The least value of a distribution of times. A table of quantiles has one where the law has none.
    /// </summary>
    private long LeastInputTime(Sampler? times) =>
        times is null or { Kind: SamplerKind.Exponential or SamplerKind.Normal }
            ? 0
            : system.Design.InputTime(times.Least);

    private EventCurve OfClock(TaskProfile task)
    {
        var spec = task.Node.Spec;
        if (spec.Release == ReleaseKind.Once)
            return EventCurve.Of(EventStream.Once);

        var gap = Saturating.Add(task.Settings.Period, LeastInputTime(spec.ExtraGap));
        return gap > 0 ? EventCurve.Of(new(gap, task.Settings.Jitter)) : EventCurve.None(NoBound.NoLeastGap(task.Name));
    }

    private EventCurve OfTriggers(TaskProfile task)
    {
        var releases = DeliveriesTo(task.Node.Triggers[0]);
        foreach (var inbox in task.Node.Triggers.AsSpan(1))
            releases = releases.JoinedWith(DeliveriesTo(inbox));

        return releases.Streams.Length <= MostStreams
            ? releases
            : EventCurve.None(NoBound.TooManyStreams(task.Name, MostStreams));
    }

    private EventCurve DeliveriesTo(int inbox)
    {
        var topic = Graph.Topics[Graph.Inboxes[inbox].Topic];
        var deliveries = topic.HasInput ? OfInput(topic) : new([]);
        foreach (var outlet in topic.Outlets)
        {
            var party = Graph.Outlets[outlet].Writer;
            if (!Graph.IsTask(party))
                return EventCurve.None(NoBound.Replayed(Graph.NameOf(party)));

            var writer = system.Tasks[party];
            var route = system.Network.RouteOf(outlet, inbox);
            var jitter = route.LongestDelay().Minus(route.ShortestDelay);
            for (var position = 0; position < writer.Node.Writes.Length; position++)
            {
                if (writer.Node.Writes[position].Outlet == outlet)
                    deliveries = deliveries.Plus(MessagesOf(writer, position).Delayed(jitter));
            }
        }

        return deliveries;
    }

    /// <summary>
    /// Each message of a write is a stream of its own. A write that never sends is taken to send one.
    /// </summary>
    private EventCurve MessagesOf(TaskProfile writer, int position)
    {
        // One stream beyond the limit is enough for the reader to be refused a bound.
        var count = (int)Math.Clamp(writer.Node.Writes[position].MostCount, 1, MostStreams + 1);
        return WritesOf(writer, position).Times(count);
    }

    private EventCurve OfInput(TopicNode topic)
    {
        var interval = LeastInputTime(topic.Spec!.InputInterval);
        return interval > 0 ? EventCurve.Of(new(interval)) : EventCurve.None(NoBound.NoLeastInterval(topic.Name));
    }
}
