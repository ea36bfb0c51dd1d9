namespace CompDse.Traces;

/// <summary>The messages between the hosts of a trace, with the delays of those that show theirs.</summary>
internal static class TracedDelays
{
    /// <param name="traces">A folder of traces.</param>
    /// <param name="modeName">Needed if there are several.</param>
    /// <param name="hosts">The only ones whose messages count, or none for all.</param>
    /// <param name="context">Where findings go.</param>
    public static List<(Arrival Message, Duration? Delay)> Read(
        string traces,
        string? modeName,
        string[] hosts,
        ReadContext context
    )
    {
        var modes = TraceLayout.Scan(traces);
        var folder =
            modeName is not null
                ? modes.Find(each => each.Name == modeName)
                    ?? throw Spelling.Unknown("mode", modeName, modes.Select(each => each.Name))
            : modes is [var only] ? only
            : throw new CompDseException(
                ErrorCode.Usage,
                $"the traces have the modes {string.Join(", ", modes.Select(each => each.Name))}. Choose one with --mode.",
                new(traces)
            );
        if (hosts.Except(folder.Hosts.Select(host => host.Name)).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("host", unknown, folder.Hosts.Select(host => host.Name));
        if ((hosts is [] ? folder.Hosts.Count : hosts.Distinct().Count()) < 2)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                "on one host, no message crosses the network. Use two or more.",
                new(traces)
            );
        }

        var mode = TracedMode.Read(folder, context);
        var start = mode.Span.Start;
        var nodes = mode.Processes.ConvertAll(process => Node.Named(process.Host.Name));
        return
        [
            .. from receive in mode.Calls(CallClass.Receive)
            where mode[receive].Pairing == Pairing.Paired
            let send = mode[mode[receive].Partner]
            let source = nodes[mode[receive].Partner.Process]
            let destination = nodes[receive.Process]
            where
                source != destination
                && (hosts is [] || (hosts.Contains(source.Name) && hosts.Contains(destination.Name)))
            let size = Math.Max(0, Math.Max(send.Amount, mode[receive].Amount))
            let delay = DelaySamples.Shown(mode, receive, start)
            select (
                new Arrival(Math.Max(0, send.Instant - start).Nanoseconds, source, destination, new(size)),
                delay is { } shown ? Math.Max(0, shown).Nanoseconds : default(Duration?)
            ),
        ];
    }
}
