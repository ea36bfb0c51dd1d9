namespace CompDse;

/// <summary>
/// Warns of channels whose receiver reads fewer messages than are sent. The n-th read takes the n-th message, so such a
/// receiver works on ever older messages, and its results look better than those of one that keeps up.
/// </summary>
internal static class UnreadMessages
{
    private const int MostNamed = 5;

    /// <summary>
    /// A trace may stop while some messages are on their way, so in a derived workload a smaller share than this is no
    /// mistake.
    /// </summary>
    private const double NotableShareOfATrace = 0.1;

    /// <param name="designs">The designs, each of which runs in its own mode.</param>
    /// <param name="namedModes">The further modes in which they run.</param>
    public static IEnumerable<Problem> In(List<Design> designs, IEnumerable<Mode> namedModes)
    {
        var runs = designs
            .SelectMany(design => namedModes.Prepend(design.Mode).Select(mode => (design.Workload, Mode: mode)))
            .Distinct();
        var findings = runs.SelectMany(run => Findings(run.Workload, run.Mode))
            .DistinctBy(finding => finding.Channel)
            .ToList();
        if (findings.Count == 0)
            yield break;

        var named = string.Join("; ", findings.Take(MostNamed).Select(finding => finding.Text));
        var more =
            findings.Count > MostNamed
                ? $"; and so on for {Wording.Count(findings.Count - MostNamed, "more channel")}"
                : "";
        yield return new(
            ErrorCode.UnreadMessages,
            $"{named}{more}. Each read takes the oldest message, and the rest cost the receiver nothing. Have it read as often as the sender writes."
        );
    }

    private static IEnumerable<(Channel Channel, string Text)> Findings(Workload workload, Mode mode)
    {
        var sent = new int[workload.Channels.Count];
        var read = new int[workload.Channels.Count];
        foreach (var sequence in workload.EventsOf(workload.IndexOf(mode)).ByProcess)
        {
            foreach (var e in sequence ?? [])
            {
                if (e.Kind == EventKind.Write)
                    sent[e.Subject]++;
                else if (e.Kind == EventKind.Read)
                    read[e.Subject]++;
            }
        }

        var toleratedShare = workload.Trace is null ? 0 : NotableShareOfATrace;
        var where = workload.Modes.Count > 1 ? $" in mode '{mode}'" : "";
        foreach (var (at, channel) in workload.Channels.Index().Where(channel => channel.Item.Target is Process))
        {
            var unread = sent[at] - read[at];
            if (unread <= toleratedShare * sent[at])
                continue;

            var count = $"{Wording.Number(unread)} of {Wording.Count(sent[at], "message")}";
            yield return (
                channel,
                $"{count} from '{channel.Source}' to '{channel.Target}' {(unread == 1 ? "is" : "are")} never read{where}"
            );
        }
    }
}
