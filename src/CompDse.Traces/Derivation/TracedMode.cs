namespace CompDse.Traces;

/// <summary>The recordings of one mode as calls and timelines: on one clock, paired, and free of deadlocks.</summary>
internal sealed record TracedMode(
    string Name,
    Vocabulary Vocabulary,
    List<TracedHost> Hosts,
    List<TracedProcess> Processes
)
{
    /// <summary>Where the warnings about the mode go.</summary>
    public required Findings Findings { get; init; }

    /// <summary>What the user has said to overrule the inference of periods and jobs.</summary>
    public required JobSettings JobSettings { get; init; }

    /// <summary>The time from the first to the last execution record, over all hosts.</summary>
    public Period Span => Hosts.Aggregate(Period.Empty, (span, host) => span.Including(host.Span));

    public ref Call this[CallRef call] => ref Processes[call.Process].Calls[call.Index];

    /// <summary>Reads the traces of all hosts of a mode, aligns their clocks and pairs their calls.</summary>
    public static TracedMode Read(ModeFolder folder, ReadContext context)
    {
        var mode = new TracedMode(folder.Name, context.Vocabulary, [], [])
        {
            Findings = context.Findings,
            JobSettings = JobSettings.Read(folder.Path, Path.GetDirectoryName(folder.Path)!),
        };
        mode.AddHosts(folder, context);
        mode.PairCalls(new(folder.Path), context.Findings);
        return mode;
    }

    /// <summary>Does the same for recordings in memory, whose records use the context's vocabulary.</summary>
    public static TracedMode Of(string name, List<HostRecording> hosts, Location source, ReadContext context)
    {
        var folders = hosts.Select(host => Path.GetDirectoryName(host.Settings.Location.File)!).Prepend(source.File!);
        var mode = new TracedMode(name, context.Vocabulary, [], [])
        {
            Findings = context.Findings,
            JobSettings = JobSettings.Read([.. folders.Where(Directory.Exists)]),
        };
        foreach (var host in hosts)
            mode.AddHost(host, context);

        mode.PairCalls(source, context.Findings);
        return mode;
    }

    public TracedProcess ProcessOf(CallRef call) => Processes[call.Process];

    public TracedHost HostOf(CallRef call) => Processes[call.Process].Host;

    /// <summary>
    /// The host within which an address of a call has its meaning, or null if it means the same everywhere. Every host
    /// has a 127.0.0.1 of its own, and its own messages without addresses.
    /// </summary>
    public TracedHost? ScopeOf(int address, CallRef call) => Vocabulary.IdentifiesAHost(address) ? null : HostOf(call);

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

    /// <summary>All sends, and then all receives.</summary>
    public IEnumerable<CallRef> MessageCalls() => Calls(CallClass.Send).Concat(Calls(CallClass.Receive));

    public IEnumerable<CallRef> PairedReceives() =>
        Calls(CallClass.Receive).Where(receive => this[receive].Pairing == Pairing.Paired);

    /// <summary>Makes each of two calls the partner of the other.</summary>
    public void Pair(CallRef first, CallRef second)
    {
        this[first].PairWith(second);
        this[second].PairWith(first);
    }

    /// <summary>Applies a correction of its clock to every time of one host.</summary>
    public void Retime(TracedHost host, Func<long, long> correct)
    {
        host.Retime(correct);
        foreach (var process in Processes.Where(process => process.Host == host))
            process.Retime(correct);
    }

    private void PairCalls(Location source, Findings findings)
    {
        if (Processes.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                "this mode has no execution record on any host. Record it again.",
                source
            );
        }

        StatedPeriods.Apply(this, findings);
        AlignClocksAndPairMessages(findings);
        CallOrder.PlaceEnclosingReceives(this);
        new PeriodicTimerPairing(this, findings).Pair();
        new TimerPairing(this, findings).Pair();
        new DeadlockRemoval(this, findings).Run();
        FindInstants();
    }

    // The clocks are aligned by the messages, and recurring ids are paired by the clocks. So the messages are first
    // paired without trust in the clocks, and are paired again if the clocks were in doubt or the calls have moved.
    private void AlignClocksAndPairMessages(Findings findings)
    {
        var clocks = new ClockAlignment(this, findings);
        clocks.ApplyDeclaredOffsets();

        new MessagePairing(this, trustsClocks: false).Pair();
        var streams = new StreamPairing(this);
        streams.PairWholeCalls();
        var wasOrderInDoubt = clocks.AlignByMessages();

        streams.Split();
        if (streams.HasStreams || wasOrderInDoubt)
            new MessagePairing(this, trustsClocks: wasOrderInDoubt).Pair();

        SendCopies.Insert(this);
        UnpairedMessages.Classify(this, findings);
        streams.DropImpliedMessages();
    }

    private void FindInstants()
    {
        var half = Processes.Count / 2;
        SideBySide.Run(
            () => Processes[..half].ForEach(process => process.FindInstants()),
            () => Processes[half..].ForEach(process => process.FindInstants())
        );

        foreach (var receiveRef in PairedReceives())
        {
            ref var receive = ref this[receiveRef];
            receive.PartnerInstant = this[receive.Partner].Instant;
        }
    }

    // One host's records become calls while the next host's are parsed. Findings and errors keep the order of the
    // hosts.
    private void AddHosts(ModeFolder folder, ReadContext context)
    {
        var recording = HostRecording.Read(folder.Hosts[0], context);
        foreach (var nextFolder in folder.Hosts.Skip(1))
        {
            var previous = recording;
            var nextContext = context with { Findings = new() };
            SideBySide.Run(
                () => AddHost(previous, context),
                () => recording = HostRecording.Read(nextFolder, nextContext)
            );
            context.Findings.Append(nextContext.Findings);
        }

        AddHost(recording, context);
    }

    private void AddHost(HostRecording recording, ReadContext context)
    {
        var findings = context.Findings;
        if (Processes.Count + recording.Execution.Threads.Count() > Limits.ProcessesInAMode)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this mode has more than {Limits.ProcessesInAMode} processes. Record a shorter run.",
                new(recording.Execution.Path)
            );
        }

        var matching = new ThreadMatching(recording, findings);
        var processes = matching.Match();
        StatusCoverage.Check(recording, processes, findings);

        var host = new TracedHost(recording, matching.MatchedTasks, findings, context.KeepsBackground);
        Hosts.Add(host);
        foreach (var process in processes)
        {
            var assembly = new CallAssembly(process.Name, recording.Execution.Path, Vocabulary, findings);
            Processes.Add(new(process, host, assembly.Assemble(process.Records)));
        }
    }
}
