namespace CompDse;

/// <summary>
/// Warns of channels whose receiver reads fewer messages than are sent. The n-th read takes the n-th message, so such a
/// receiver works on ever older messages, and its results look better than those of a receiver that keeps up.
/// </summary>
internal static class UnreadMessages
{
    private const int MostNamed = 5;

    /// <summary>
    /// A trace may stop while some messages are on their way, so a derived workload may leave this share unread.
    /// </summary>
    private const double ToleratedShareOfATrace = 0.1;

    /// <summary>Gives one warning about all such channels, or none.</summary>
    /// <param name="designs">The designs, each of which runs in its own mode.</param>
    /// <param name="namedModes">The further modes in which the designs run.</param>
    public static IEnumerable<Problem> In(List<Design> designs, IEnumerable<Mode> namedModes)
    {
        var runs = designs.SelectMany(design => RunsOf(design, namedModes)).Distinct();
        var backlogs = runs.SelectMany(run => BacklogsOf(run).Concat(TopicBacklogsOf(run)))
            .DistinctBy(backlog => backlog.Way)
            .ToList();
        if (backlogs.Count == 0)
            return [];

        var channels = string.Join("; ", backlogs.Take(MostNamed).Select(Describe));
        if (backlogs.Count > MostNamed)
            channels += $"; and so on for {Wording.Count(backlogs.Count - MostNamed, "more channel")}";

        var message =
            $"{channels}. Each read takes the oldest message, and the rest cost the receiver nothing. "
            + "Have it read as often as the sender writes, or use a topic that keeps its last value.";
        return [new(ErrorCode.UnreadMessages, message)];
    }

    private static IEnumerable<Run> RunsOf(Design design, IEnumerable<Mode> namedModes) =>
        namedModes.Prepend(design.Mode).Select(mode => new Run(design.Workload, mode));

    private static IEnumerable<Backlog> BacklogsOf(Run run)
    {
        var sent = CountByChannel(run, EventKind.Write);
        var read = CountByChannel(run, EventKind.Read);
        var toleratedShare = run.Workload.Origin.Trace is null ? 0 : ToleratedShareOfATrace;
        foreach (var (index, channel) in run.Workload.Channels.Index())
        {
            var unread = sent[index] - read[index];
            if (channel.Target is Process && unread > toleratedShare * sent[index])
                yield return new(run, $"from '{channel.Source}' to '{channel.Target}'", sent[index], unread);
        }
    }

    /// <summary>The backlogs of the topics without a limit that replayed processes both write and read.</summary>
    private static IEnumerable<Backlog> TopicBacklogsOf(Run run)
    {
        var workload = run.Workload;
        var sequences = workload.EventsOf(workload.IndexOf(run.Mode)).ByProcess;
        foreach (var (index, topic) in workload.TaskSet.Topics.Index().Where(entry => !entry.Item.Queue.IsBounded))
        {
            var sent = sequences.Sum(events => CountOf(events, EventKind.WriteTopic, index));
            foreach (var (process, events) in workload.Processes.Zip(sequences))
            {
                var read = CountOf(events, EventKind.ReadTopic, index);
                if (read > 0 && read < sent)
                    yield return new(run, $"of '{topic.Name}' to '{process}'", sent, sent - read);
            }
        }

        static int CountOf(WorkloadEvent[]? events, EventKind kind, int topic) =>
            events?.Count(next => next.Kind == kind && next.Subject == topic) ?? 0;
    }

    private static int[] CountByChannel(Run run, EventKind kind)
    {
        var workload = run.Workload;
        var counts = new int[workload.Channels.Count];
        foreach (var events in workload.EventsOf(workload.IndexOf(run.Mode)).ByProcess)
        {
            if (events is null)
                continue;

            foreach (var workloadEvent in events)
            {
                if (workloadEvent.Kind == kind)
                    counts[workloadEvent.Subject]++;
            }
        }

        return counts;
    }

    private static string Describe(Backlog backlog)
    {
        var (run, way, sent, unread) = backlog;
        var count = $"{Wording.Number(unread)} of {Wording.Count(sent, "message")}";
        var verb = unread == 1 ? "is" : "are";
        var inMode = run.Workload.Modes.Count > 1 ? $" in mode '{run.Mode}'" : "";
        return $"{count} {way} {verb} never read{inMode}";
    }

    /// <summary>A workload in one of its modes.</summary>
    private sealed record Run(Workload Workload, Mode Mode);

    /// <summary>The messages that are left at the end of a run, on a way such as "from 'a' to 'b'".</summary>
    private sealed record Backlog(Run Run, string Way, int Sent, int Unread);
}
