namespace CompDse;

/// <summary>Merges a mode's events into bursts. Its counterpart in C++ is <c>EventFile::readSteps</c>.</summary>
internal sealed class ScriptCompiler
{
    private readonly Workload _workload;
    private readonly List<Burst> _bursts = [];
    private readonly List<long> _timerDurations = [];
    private readonly List<EnvironmentMessage> _environmentMessages = [];
    private readonly List<(int Topic, long Bytes)> _topicWrites = [];

    /// <summary>The task of each periodic timer, by the timer's process and number.</summary>
    private readonly Dictionary<(int Process, int Timer), int> _timerTasks;

    private readonly int[] _firstMessage;
    private readonly int[] _nextMessage;
    private readonly long[] _messageBytes;
    private readonly double[] _bytesByChannel;

    private ScriptCompiler(Workload workload, ModeEvents events, TaskNode[] tasks)
    {
        _workload = workload;
        var timers = tasks.Where(task => task.Spec.Release == ReleaseKind.Timer);
        _timerTasks = timers.ToDictionary(task => (task.Process, task.Spec.Timer), task => task.Index);
        _firstMessage = NumberMessages(workload, events);
        _nextMessage = [.. _firstMessage];
        _messageBytes = new long[_firstMessage[^1]];
        _bytesByChannel = new double[workload.Channels.Count];
    }

    public static Script Compile(Design design)
    {
        var workload = design.Workload;
        var mode = design.ModeIndex;
        var events = design.Events;
        var eventCount = events.ByProcess.Sum(sequence => sequence?.LongLength ?? 0);
        if (eventCount > Limits.EventsInAMode)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"mode '{workload.Modes[mode]}' has more than {Limits.EventsInAMode} events. Use a shorter run."
            );
        }

        DeadlockCheck.Verify(workload, mode);
        var tasks = workload.TaskSet.IsEmpty ? [] : design.TaskGraph.Tasks;
        return new ScriptCompiler(workload, events, tasks).Compile(events);
    }

    /// <summary>Computes <see cref="Script.FirstMessage"/>.</summary>
    private static int[] NumberMessages(Workload workload, ModeEvents events)
    {
        var counts = new int[workload.Channels.Count];
        foreach (var sequence in events.ByProcess.OfType<WorkloadEvent[]>())
        {
            foreach (var processEvent in sequence)
            {
                // No process writes a message from an endpoint, so such a message is counted where it is read.
                var isFromEndpoint =
                    processEvent.Kind == EventKind.Read && workload.Wiring[processEvent.Subject].Source < 0;
                if (processEvent.Kind == EventKind.Write || isFromEndpoint)
                    counts[processEvent.Subject]++;
            }
        }

        var firstMessage = new int[counts.Length + 1];
        for (var channel = 0; channel < counts.Length; channel++)
            firstMessage[channel + 1] = firstMessage[channel] + counts[channel];
        return firstMessage;
    }

    private Script Compile(ModeEvents events)
    {
        var processCount = events.ByProcess.Length;
        var firstBurst = new int[processCount + 1];
        var cycles = new double[processCount];
        var clients = new Client[processCount][];
        var writes = new bool[processCount];
        for (var index = 0; index < processCount; index++)
        {
            var process = new ProcessProgress(index);
            if (events.ByProcess[index] is { } sequence)
                AddBursts(process, sequence);

            cycles[index] = process.TotalCycles;
            writes[index] = process.HasWritten;
            clients[index] = [.. process.ClientsByChannel.Values];
            firstBurst[index + 1] = _bursts.Count;
        }

        return new Script
        {
            Bursts = [.. _bursts],
            FirstBurst = firstBurst,
            FirstMessage = _firstMessage,
            MessageBytes = _messageBytes,
            TimerDurations = [.. _timerDurations],
            EnvironmentMessages = [.. _environmentMessages],
            TopicWrites = [.. _topicWrites],
            WritesByProcess = writes,
            Clients = clients,
            CyclesByProcess = cycles,
            BytesByChannel = _bytesByChannel,
        };
    }

    private void AddBursts(ProcessProgress process, WorkloadEvent[] sequence)
    {
        foreach (var processEvent in sequence)
        {
            if (processEvent.Kind is EventKind.Read or EventKind.HandleTimer or EventKind.Serve or EventKind.ReadTopic)
            {
                if (process.IsBurstOpen)
                    CloseBurst(process, SyncPoint.None);
                process.IsBurstOpen = true;
                process.Wait = AddWait(process, processEvent);
            }

            process.Cycles += processEvent.Cycles;
            process.IsBurstOpen |= processEvent.Cycles > 0;
            if (processEvent.Kind == EventKind.Write)
                CloseBurst(process, AddWrite(process, processEvent));
            else if (processEvent.Kind == EventKind.WriteTopic)
                CloseBurst(process, AddTopicWrite(processEvent));
            else if (processEvent.Kind == EventKind.SetTimer)
                CloseBurst(process, AddTimerSetting(process, processEvent));
        }

        if (process.IsBurstOpen)
            CloseBurst(process, SyncPoint.None);

        // The last request need not be served last, so a server always looks for another.
        if (process.ClientsByChannel.Count > 0)
            _bursts.Add(new(Cycles: 0, Wait: new(SyncKind.Request, 0), Then: SyncPoint.None));
    }

    private void CloseBurst(ProcessProgress process, SyncPoint then)
    {
        _bursts.Add(new(process.Cycles, process.Wait, then));
        process.TotalCycles += process.Cycles;
        process.HasWritten |= then.Kind is SyncKind.Channel or SyncKind.Topic;
        process.Wait = SyncPoint.None;
        process.Cycles = 0;
        process.IsBurstOpen = false;
    }

    private SyncPoint AddWait(ProcessProgress process, WorkloadEvent wait) =>
        wait.Kind switch
        {
            EventKind.Read => AddRead(process, wait),
            EventKind.Serve => AddRequest(process, wait),
            EventKind.ReadTopic => new(SyncKind.Topic, wait.Subject),
            _ when _timerTasks.TryGetValue((process.Index, wait.Subject), out var task) => new(
                SyncKind.PeriodicTimer,
                task
            ),
            _ => new(SyncKind.Timer, process.LastSettingByTimer[wait.Subject]),
        };

    private SyncPoint AddRead(ProcessProgress process, WorkloadEvent read)
    {
        var channel = read.Subject;
        var source = _workload.Wiring[channel].Source;
        var isFromProcess = source >= 0;
        if (isFromProcess)
            return new(SyncKind.Channel, channel);

        var anchor = process.LastWriteByEndpoint.GetValueOrDefault(source, EnvironmentMessage.NoAnchor);
        _environmentMessages.Add(new(channel, anchor, read.Time));
        return new(SyncKind.Environment, _environmentMessages.Count - 1);
    }

    private SyncPoint AddRequest(ProcessProgress process, WorkloadEvent request)
    {
        var channel = request.Subject;
        if (!process.ClientsByChannel.TryGetValue(channel, out var client))
        {
            client = new(channel, []);
            process.ClientsByChannel.Add(channel, client);
        }

        client.Bursts.Add(_bursts.Count);
        return new(SyncKind.Request, 0);
    }

    private SyncPoint AddWrite(ProcessProgress process, WorkloadEvent write)
    {
        var channel = write.Subject;
        var message = _nextMessage[channel];
        _nextMessage[channel]++;
        _messageBytes[message] = write.Bytes;
        _bytesByChannel[channel] += write.Bytes;

        var target = _workload.Wiring[channel].Target;
        var isToEndpoint = target < 0;
        if (isToEndpoint)
            process.LastWriteByEndpoint[target] = message;
        return new(SyncKind.Channel, channel);
    }

    private SyncPoint AddTopicWrite(WorkloadEvent write)
    {
        _topicWrites.Add((write.Subject, write.Bytes));
        return new(SyncKind.Topic, _topicWrites.Count - 1);
    }

    private SyncPoint AddTimerSetting(ProcessProgress process, WorkloadEvent setting)
    {
        if (_timerTasks.TryGetValue((process.Index, setting.Subject), out var task))
            return new(SyncKind.PeriodicTimer, task);

        var index = _timerDurations.Count;
        _timerDurations.Add(setting.Time);
        process.LastSettingByTimer[setting.Subject] = index;
        return new(SyncKind.Timer, index);
    }

    /// <summary>What the compiler remembers while it goes through the events of one process.</summary>
    private sealed class ProcessProgress(int index)
    {
        public int Index => index;

        public bool HasWritten { get; set; }

        public Dictionary<int, int> LastSettingByTimer { get; } = [];

        public Dictionary<int, int> LastWriteByEndpoint { get; } = [];

        public Dictionary<int, Client> ClientsByChannel { get; } = [];

        /// <summary>The cycles of the bursts that have been closed.</summary>
        public double TotalCycles { get; set; }

        /// <summary>
        /// Whether a burst has begun and is not yet closed. Every process is ready at 0, so it begins with a burst that
        /// waits for nothing, even if that burst stays empty.
        /// </summary>
        public bool IsBurstOpen { get; set; } = true;

        /// <summary>What the open burst waits for.</summary>
        public SyncPoint Wait { get; set; }

        /// <summary>The cycles of the open burst so far.</summary>
        public double Cycles { get; set; }
    }
}
