namespace CompDse.Traces;

/// <summary>The recordings of one mode as calls and timelines: on one clock, paired, and free of deadlocks.</summary>
internal sealed record TracedMode(
    string Name,
    Vocabulary Vocabulary,
    List<TracedHost> Hosts,
    List<TracedProcess> Processes
)
{
    /// <summary>From the first to the last execution record, over all hosts.</summary>
    public Period Span => Hosts.Aggregate(Period.Empty, (span, host) => span.Including(host.Span));

    public ref Call this[CallRef call] => ref Processes[call.Process].Calls[call.Index];

    public static TracedMode Read(ModeFolder folder, ReadContext context)
    {
        var mode = new TracedMode(folder.Name, context.Vocabulary, [], []);
        var findings = context.Findings;
        mode.AddHosts(folder, context);
        if (mode.Processes.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                "this mode has no execution record on any host. Record it again.",
                new(folder.Path)
            );
        }

        var clocks = new ClockAlignment(mode, findings);
        var pairing = new MessagePairing(mode);
        clocks.ApplyDeclared();
        pairing.Pair(isCausal: false);
        var streams = new StreamPairing(mode);
        streams.PairWholeCalls();
        var wasInDoubt = clocks.Align();
        if (streams.Split() || wasInDoubt)
            pairing.Pair(isCausal: wasInDoubt);
        pairing.SettleTheRest(findings);
        streams.DropImplied();
        TimerPairing.Pair(mode, findings);
        CallOrder.PlaceEnclosingReceives(mode);
        CallOrder.BreakCycles(mode, findings);
        var half = mode.Processes.Count / 2;
        SideBySide.Run(
            () => mode.Processes[..half].ForEach(process => process.FindInstants()),
            () => mode.Processes[half..].ForEach(process => process.FindInstants())
        );
        foreach (var receive in mode.Calls(CallClass.Receive).Where(call => mode[call].Pairing == Pairing.Paired))
            mode[receive].PartnerInstant = mode[mode[receive].Partner].Instant;
        return mode;
    }

    /// <summary>The calls of one class, process by process.</summary>
    public IEnumerable<CallRef> Calls(CallClass kind)
    {
        for (var process = 0; process < Processes.Count; process++)
        {
            var calls = Processes[process].Calls;
            for (var index = 0; index < calls.Length; index++)
            {
                if (calls[index].Class == kind)
                    yield return new(process, index);
            }
        }
    }

    public void Retime(TracedHost host, Func<long, long> correct)
    {
        host.Retime(correct);
        foreach (var process in Processes.Where(process => process.Host == host))
            process.Retime(correct);
    }

    // One host's records become calls while the next host's are parsed. Findings and errors keep the order of the
    // hosts.
    private void AddHosts(ModeFolder folder, ReadContext context)
    {
        var recording = HostRecording.Read(folder.Hosts[0], context);
        foreach (var next in folder.Hosts.Skip(1))
        {
            var previous = recording;
            var ahead = context with { Findings = new() };
            SideBySide.Run(() => Add(previous, context.Findings), () => recording = HostRecording.Read(next, ahead));
            context.Findings.Append(ahead.Findings);
        }

        Add(recording, context.Findings);
    }

    private void Add(HostRecording recording, Findings findings)
    {
        if (Processes.Count + recording.Execution.Threads.Count() > Limits.ProcessesInAMode)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this mode has more than {Limits.ProcessesInAMode} processes. Record a shorter run.",
                new(recording.Execution.Path)
            );
        }

        var threads = new ThreadMatching(recording, findings);
        var processes = threads.Match();
        StatusCoverage.Check(recording, processes, findings);
        Hosts.Add(new(recording, threads.Taken, findings));
        Processes.AddRange(
            processes.Select(process => new TracedProcess(
                process,
                Hosts[^1],
                new CallAssembly(process.Name, recording.Execution.Path, Vocabulary, findings).Assemble(process.Records)
            ))
        );
    }
}
