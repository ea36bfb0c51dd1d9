namespace CompDse.Traces;

/// <summary>One process in one mode.</summary>
internal sealed class TracedProcess(string name, TracedHost host, Call[] calls, List<StatusInterval> intervals)
{
    private Timeline? _timeline;

    public string Name => name;

    public TracedHost Host => host;

    public Call[] Calls => calls;

    public List<StatusInterval> Intervals => intervals;

    public Timeline Timeline => _timeline ??= new(intervals, host.AssumedHertz);

    public Location LocationOf(in Call call) => new(Host.ExecutionPath, call.Line);

    // The sender may be preempted inside the call, so its end record can follow the receive.
    public long Departure(in Call send) => send.Start + Timeline.Running(send.Start, send.End);

    // The wait may fall inside the call or before it.
    public long Taken(in Call receive) => receive.End - Timeline.Running(receive.Start, receive.End);

    public void Retime(Func<long, long> correct)
    {
        _timeline = null;
        foreach (ref var call in calls.AsSpan())
            (call.Start, call.End) = (correct(call.Start), correct(call.End));
        for (var at = 0; at < intervals.Count; at++)
            intervals[at] = intervals[at] with { Start = correct(intervals[at].Start), End = correct(intervals[at].End) };
    }
}

/// <summary>The recordings of one mode as calls and timelines: on one clock, paired, and free of deadlocks.</summary>
internal sealed record TracedMode(string Name, Vocabulary Vocabulary, List<TracedHost> Hosts, List<TracedProcess> Processes)
{
    /// <summary>From the first to the last execution record, over all hosts.</summary>
    public Period Span => Hosts.Aggregate(Period.Empty, (span, host) => span.Including(host.Span));

    public ref Call this[CallRef call] => ref Processes[call.Process].Calls[call.Index];

    public static TracedMode Read(ModeFolder folder, ReadContext context)
    {
        var (mode, findings) = (new TracedMode(folder.Name, context.Vocabulary, [], []), context.Findings);
        foreach (var hostFolder in folder.Hosts)
            mode.Add(HostRecording.Read(hostFolder, context), findings);
        if (mode.Processes.Count == 0)
            throw new CompDseException(ErrorCode.TraceLayout, "this mode has no execution record on any host. Record it again.", new(folder.Path));

        var clocks = new ClockAlignment(mode, findings);
        var pairing = new MessagePairing(mode);
        clocks.ApplyDeclared();
        pairing.Pair(isCausal: false);
        if (clocks.Align())
            pairing.Pair(isCausal: true);
        pairing.SettleTheRest(findings);
        TimerPairing.Pair(mode, findings);
        CallOrder.PlaceEnclosingReceives(mode);
        CallOrder.BreakCycles(mode, findings);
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
        host.Span = host.Span.IsEmpty ? host.Span : new(correct(host.Span.Start), correct(host.Span.End));
        foreach (var process in Processes.Where(process => process.Host == host))
            process.Retime(correct);
    }

    private void Add(HostRecording recording, Findings findings)
    {
        var processes = new ThreadMatching(recording, findings).Match();
        StatusCoverage.Check(recording, processes, findings);
        var host = new TracedHost(recording, findings);
        Hosts.Add(host);
        foreach (var (name, records, intervals) in processes)
            Processes.Add(new(name, host, new CallAssembly(name, recording.Execution.Path, Vocabulary, findings).Assemble(records), intervals));
    }
}
