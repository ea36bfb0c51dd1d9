namespace CompDse;

/// <summary>How long a task can go without a release, or an inbox without a message.</summary>
/// <param name="Longest">The longest time from one event to the next.</param>
/// <param name="FirstBy">The latest time of the first event, with the design's offsets.</param>
internal readonly record struct EventGaps(WorstTime Longest, WorstTime FirstBy)
{
    public static EventGaps None(string reason) => new(WorstTime.None(reason), WorstTime.None(reason));

    public static EventGaps Max(EventGaps a, EventGaps b) =>
        new(WorstTime.Max(a.Longest, b.Longest), WorstTime.Max(a.FirstBy, b.FirstBy));
}

/// <summary>Finds how sparsely the jobs of each task can be released, once the response bounds are known.</summary>
internal sealed class ReleaseGaps(SystemAnalysis system)
{
    private readonly EventGaps?[] _byTask = new EventGaps?[system.Tasks.Length];

    private TaskGraph Graph => system.Graph;

    public EventGaps Of(TaskProfile task) => _byTask[task.Node.Index] ??= Find(task);

    /// <summary>Whether every message of a trigger is taken by a job of its own. The task must have a bound.</summary>
    public bool KeepsEveryMessage(TaskProfile task, int trigger)
    {
        if (IsPolled(task, trigger))
            return false;

        var queue = system.Design.QueueOf(Graph.Topics[Graph.Inboxes[trigger].Topic]);
        if (!queue.IsBounded || queue.Blocks)
            return true;
        if (task.Node.Triggers.Length > 1)
            return false;

        // If the task has its process to itself, a message waits only while an earlier job has left the queue.
        var room = queue.Capacity + (task.Process.Tasks.Length == 1 ? 1L : 0);
        return system.Arrivals.UnfinishedJobsOf(task).CountUpTo(0) <= room;
    }

    private static bool IsPolled(TaskProfile task, int inbox) =>
        Array.Exists(task.Node.Polls, poll => poll.Inbox == inbox);

    private EventGaps Find(TaskProfile task)
    {
        // A task with a bound is on no cycle of triggers, and no replayed process triggers it.
        if (system.ResponseOf(task).Reason is { } reason)
            return EventGaps.None(reason);

        return task.Node.Triggers.Length > 0 ? OfTriggers(task) : OfClock(task);
    }

    private EventGaps OfClock(TaskProfile task)
    {
        var spec = task.Node.Spec;
        if (!spec.IsClocked || spec.ExtraGap is { Most: null })
            return EventGaps.None(NoBound.NoLongestGap(task.Name));
        if (system.MaySkipReleases(task))
            return EventGaps.None(NoBound.SkippedReleases(task.Name));

        var delay = Saturating.Add(task.Settings.Jitter, system.Design.InputTime(spec.ExtraGap?.Most ?? 0));
        var firstDue = Saturating.Add(task.Settings.Offset, task.Process.Host.Scheduler.Spec.TimerLatency);
        return new(Saturating.Add(task.Settings.Period, delay), Saturating.Add(firstDue, delay));
    }

    private EventGaps OfTriggers(TaskProfile task)
    {
        var gaps = task.Node.Triggers.Select(OfInbox).Aggregate(EventGaps.Max);
        foreach (var trigger in task.Node.Triggers)
        {
            if (IsPolled(task, trigger) || (!task.Process.IsOneThread && !KeepsEveryMessage(task, trigger)))
                return EventGaps.None(NoBound.LostMessages(Graph.Topics[Graph.Inboxes[trigger].Topic].Name, task.Name));
        }

        if (Array.TrueForAll(task.Node.Triggers, trigger => KeepsEveryMessage(task, trigger)))
            return gaps;

        // The messages that come while a job runs may be lost, but after its end the next ones release a job.
        return gaps with
        {
            Longest = gaps.Longest + system.ResponseOf(task),
        };
    }

    /// <summary>
    /// Any of a topic's writers may be the only one that has started, so the sparsest of them counts.
    /// </summary>
    private EventGaps OfInbox(int inbox)
    {
        var topic = Graph.Topics[Graph.Inboxes[inbox].Topic];
        var gaps = topic.HasInput ? OfInput(topic) : default;
        foreach (var outlet in topic.Outlets)
        {
            var route = system.Network.RouteOf(outlet, inbox);
            var writer = route.Writer;
            if (writer.Node.MaySkip(outlet))
                return EventGaps.None(NoBound.SkippedWrites(topic.Name, writer.Name));

            var firstWrite = Array.FindIndex(writer.Node.Writes, write => write.Outlet == outlet);
            var earliest = Saturating.Add(writer.EarliestWrite(firstWrite), route.ShortestDelay);
            var latest = writer.LatestOutput(system.ResponseOf(writer)) + route.LongestDelay();
            var releases = Of(writer);
            gaps = EventGaps.Max(gaps, new(releases.Longest + latest.Minus(earliest), releases.FirstBy + latest));
        }

        return gaps;
    }

    private EventGaps OfInput(TopicNode topic)
    {
        if (topic.Spec!.InputInterval!.Most is not { } most)
            return EventGaps.None(NoBound.NoLongestInterval(topic.Name));

        var interval = Math.Max(1, system.Design.InputTime(most));
        return new(interval, interval);
    }
}
