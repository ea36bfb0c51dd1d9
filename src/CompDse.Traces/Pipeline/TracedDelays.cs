namespace CompDse.Traces;

/// <summary>Lists the messages between the hosts of a trace, each with its delay if the trace shows that.</summary>
internal static class TracedDelays
{
    /// <param name="traces">A folder of traces.</param>
    /// <param name="modeName">The mode to read. It is needed only if there are several.</param>
    /// <param name="hosts">The hosts whose messages count. If none is named, all count.</param>
    /// <param name="context">Where findings go.</param>
    public static List<(Arrival Message, Duration? Delay)> Read(
        string traces,
        string? modeName,
        string[] hosts,
        ReadContext context
    )
    {
        var folder = ChooseMode(traces, modeName);
        var chosenHosts = ChooseHosts(traces, folder, hosts);
        var mode = TracedMode.Read(folder, context);
        return ListMessages(mode, chosenHosts);
    }

    private static ModeFolder ChooseMode(string traces, string? modeName)
    {
        var modes = TraceLayout.Scan(traces);
        var names = modes.ConvertAll(mode => mode.Name);
        if (modeName is not null)
        {
            if (!names.Contains(modeName))
                throw Spelling.Unknown("mode", modeName, names);

            return modes[names.IndexOf(modeName)];
        }

        if (modes.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"the traces have the modes {string.Join(", ", names)}. Choose one with --mode.",
                new(traces)
            );
        }

        return modes[0];
    }

    private static HashSet<string> ChooseHosts(string traces, ModeFolder folder, string[] namedHosts)
    {
        var allHosts = folder.Hosts.ConvertAll(host => host.Name);
        if (namedHosts.Except(allHosts).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("host", unknown, allHosts);

        var chosen = namedHosts.Length == 0 ? allHosts.ToHashSet() : namedHosts.ToHashSet();
        if (chosen.Count < 2)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                "on one host, no message crosses the network. Use two or more.",
                new(traces)
            );
        }

        return chosen;
    }

    private static List<(Arrival Message, Duration? Delay)> ListMessages(TracedMode mode, HashSet<string> hosts)
    {
        var start = mode.Span.Start;
        var nodeByProcess = mode.Processes.ConvertAll(process => Node.Named(process.Host.Name));
        var messages = new List<(Arrival Message, Duration? Delay)>();
        foreach (var receive in mode.Calls(CallClass.Receive))
        {
            if (mode[receive].Pairing != Pairing.Paired)
                continue;

            var send = mode[receive].Partner;
            var source = nodeByProcess[send.Process];
            var destination = nodeByProcess[receive.Process];
            if (source == destination || !hosts.Contains(source.Name) || !hosts.Contains(destination.Name))
                continue;

            var sendTime = Math.Max(0, mode[send].Instant - start).Nanoseconds;
            var bytes = Math.Max(0, Math.Max(mode[send].Amount, mode[receive].Amount));
            var shownDelay = DelaySamples.MeasureDelay(mode, receive, start);
            Duration? delay = shownDelay is null ? null : Math.Max(0, shownDelay.Value).Nanoseconds;
            messages.Add((new Arrival(sendTime, source, destination, new(bytes)), delay));
        }

        return messages;
    }
}
