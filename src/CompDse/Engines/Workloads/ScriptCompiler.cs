namespace CompDse;

/// <summary>Merges a mode's events into steps. Its twin in C++ is <c>EventFile::readSteps</c>.</summary>
internal sealed class ScriptCompiler
{
    private readonly Workload _workload;
    private readonly List<Burst> _steps = [];
    private readonly List<long> _timers = [];
    private readonly List<EnvironmentMessage> _environment = [];
    private readonly int[] _firstMessage;
    private readonly int[] _nextMessage;
    private readonly long[] _bytes;
    private readonly double[] _bytesByChannel;

    private ScriptCompiler(Workload workload, ModeEvents events)
    {
        _workload = workload;
        _firstMessage = NumberMessages(workload, events);
        _nextMessage = [.. _firstMessage];
        _bytes = new long[_firstMessage[^1]];
        _bytesByChannel = new double[workload.Channels.Count];
    }

    public static Script Compile(Design design)
    {
        var workload = design.Workload;
        var mode = design.ModeIndex;
        var events = design.Events;
        if (events.ByProcess.Sum(sequence => (long)(sequence?.Length ?? 0)) > Limits.EventsInAMode)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"mode '{workload.Modes[mode]}' has more than {Limits.EventsInAMode} events. Use a shorter run."
            );
        }

        DeadlockCheck.Verify(workload, mode);
        return new ScriptCompiler(workload, events).Compile(events);
    }

    private static int[] NumberMessages(Workload workload, ModeEvents events)
    {
        var first = new int[workload.Channels.Count + 1];
        foreach (var sequence in events.ByProcess)
        {
            foreach (var e in sequence ?? [])
            {
                if (e.Kind == EventKind.Write || (e.Kind == EventKind.Read && workload.Wiring[e.Subject].Source < 0))
                    first[e.Subject + 1]++;
            }
        }

        for (var channel = 1; channel < first.Length; channel++)
            first[channel] += first[channel - 1];
        return first;
    }

    private Script Compile(ModeEvents events)
    {
        var firstStep = new int[events.ByProcess.Length + 1];
        var cycles = new double[events.ByProcess.Length];
        var clients = new Client[cycles.Length][];
        for (var process = 0; process < cycles.Length; process++)
        {
            var requests = new Dictionary<int, List<int>>();
            if (events.ByProcess[process] is { } sequence)
                cycles[process] = AddSteps(sequence, requests);
            clients[process] = [.. requests.Select(client => new Client(client.Key, client.Value))];
            firstStep[process + 1] = _steps.Count;
        }

        return new Script
        {
            Steps = [.. _steps],
            FirstStep = firstStep,
            FirstMessage = _firstMessage,
            MessageBytes = _bytes,
            TimerDurations = [.. _timers],
            EnvironmentMessages = [.. _environment],
            Clients = clients,
            CyclesByProcess = cycles,
            BytesByChannel = _bytesByChannel,
        };
    }

    private double AddSteps(WorkloadEvent[] sequence, Dictionary<int, List<int>> requests)
    {
        var lastSetting = new Dictionary<int, int>();
        var lastWriteTo = new Dictionary<int, int>();
        var total = 0.0;

        // Every process is ready at 0, so its first step never waits, even if that leaves the step empty.
        var wait = default(Cue);
        var cycles = 0.0;
        var open = true;
        foreach (var e in sequence)
        {
            if (e.Kind is EventKind.Read or EventKind.HandleTimer or EventKind.Serve)
            {
                if (open)
                    Close(default);
                open = true;
                wait = e.Kind switch
                {
                    EventKind.Read => Read(e, lastWriteTo),
                    EventKind.Serve => Serve(e, requests),
                    _ => new(Trigger.Timer, lastSetting[e.Subject]),
                };
            }

            cycles += e.Cycles;
            open |= e.Cycles > 0;
            if (e.Kind == EventKind.Write)
                Close(Write(e, lastWriteTo));
            else if (e.Kind == EventKind.SetTimer)
                Close(SetTimer(e, lastSetting));
        }

        if (open)
            Close(default);

        // The last request need not be served last, so a server always looks for another.
        if (requests.Count > 0)
            _steps.Add(new(0, new(Trigger.Request, 0), default));
        return total;

        void Close(Cue then)
        {
            _steps.Add(new(cycles, wait, then));
            total += cycles;
            wait = default;
            cycles = 0;
            open = false;
        }
    }

    private Cue Read(WorkloadEvent e, Dictionary<int, int> lastWriteTo)
    {
        var source = _workload.Wiring[e.Subject].Source;
        if (source >= 0)
            return new(Trigger.Channel, e.Subject);

        _environment.Add(new(e.Subject, lastWriteTo.GetValueOrDefault(source, -1), e.Time));
        return new(Trigger.Environment, _environment.Count - 1);
    }

    private Cue Serve(WorkloadEvent e, Dictionary<int, List<int>> requests)
    {
        requests.TryAdd(e.Subject, []);
        requests[e.Subject].Add(_steps.Count);
        return new(Trigger.Request, 0);
    }

    private Cue Write(WorkloadEvent e, Dictionary<int, int> lastWriteTo)
    {
        var message = _nextMessage[e.Subject]++;
        _bytes[message] = e.Bytes;
        _bytesByChannel[e.Subject] += e.Bytes;
        if (_workload.Wiring[e.Subject].Target is < 0 and var endpoint)
            lastWriteTo[endpoint] = message;
        return new(Trigger.Channel, e.Subject);
    }

    private Cue SetTimer(WorkloadEvent e, Dictionary<int, int> lastSetting)
    {
        lastSetting[e.Subject] = _timers.Count;
        _timers.Add(e.Time);
        return new(Trigger.Timer, _timers.Count - 1);
    }
}
