namespace CompDse.Traces;

/// <summary>One process in one mode.</summary>
internal sealed record TracedProcess(string Name, TracedHost Host, Call[] Calls, Timeline Timeline)
{
    public Location LocationOf(in Call call) => new(Host.ExecutionPath, call.Line);

    // The sender may be preempted inside the call, so its end record can follow the receive.
    public long Departure(in Call send) => send.Start + Timeline.Running(send.Start, send.End);

    // The wait may fall inside the call or before it.
    public long Taken(in Call receive) => receive.End - Timeline.Running(receive.Start, receive.End);
}

/// <summary>The recordings of one mode, as calls and timelines on one clock.</summary>
internal sealed record TracedMode(string Name, Vocabulary Vocabulary, List<TracedHost> Hosts, List<TracedProcess> Processes)
{
    /// <summary>From the first to the last execution record, over all hosts.</summary>
    public Period Span => Hosts.Aggregate(Period.Empty, (span, host) => span.Including(host.Span));

    public ref Call this[CallRef call] => ref Processes[call.Process].Calls[call.Index];

    public static TracedMode Read(ModeFolder folder, Findings findings)
    {
        var mode = new TracedMode(folder.Name, new(), [], []);
        foreach (var hostFolder in folder.Hosts)
        {
            var recording = HostRecording.Read(hostFolder, mode.Vocabulary);
            StatusCoverage.Check(recording, findings);
            var host = TracedHost.Of(recording, findings);
            mode.Hosts.Add(host);
            foreach (var (name, records) in recording.Execution.ByProcess.OrderBy(process => process.Key, StringComparer.Ordinal))
                mode.Processes.Add(Assemble(name, records, recording, host, mode.Vocabulary, findings));
        }

        return mode.Processes.Count > 0
            ? mode
            : throw new CompDseException(ErrorCode.TraceLayout, "this mode has no execution record on any host. Record it again.", new(folder.Path));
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

    private static TracedProcess Assemble(
        string name, List<ExecutionRecord> records, HostRecording recording, TracedHost host, Vocabulary vocabulary, Findings findings)
    {
        var offset = recording.Settings.ClockOffset ?? 0;
        var calls = new CallAssembly(name, recording.Execution.Path, vocabulary, findings).Assemble(records);
        foreach (ref var call in calls.AsSpan())
            (call.Start, call.End) = (call.Start + offset, call.End + offset);

        var intervals = recording.Status.ByTask.GetValueOrDefault(name, []);
        var shifted = intervals.ConvertAll(interval => interval with { Start = interval.Start + offset, End = interval.End + offset });
        return new(name, host, calls, new(shifted, host.AssumedHertz));
    }
}
