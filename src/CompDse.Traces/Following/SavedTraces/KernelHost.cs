namespace CompDse.Traces.Following;

/// <summary>Turns one host's kernel trace into a recording of the chosen threads.</summary>
internal sealed class KernelHost
{
    /// <summary>
    /// About the bytes that the kernel's structures add to a write to a Unix socket. What the trace shows of the
    /// buffer overrules this estimate.
    /// </summary>
    private const int UnixOverhead = 768;

    private readonly List<(RecordedThread Thread, RecordedCall Call)> _callsAfterWaits = [];

    public KernelHost(string name, KernelHistory history, IReadOnlySet<TracedThread> chosen)
    {
        Name = name;
        History = history;
        Replay = new(history, chosen);
        Traffic = new(history);

        new MessageSelection(Threads, Replay.Transcript.Gaps).RemoveOtherCalls();
        new StreamCapacities(new KernelBuffers(), bytes => bytes + UnixOverhead).Assign(Threads);
        foreach (var thread in Threads)
        {
            if (!history.Coverage.ShowsTimers)
                WakerInference.FindTimers(thread, other => history.Threads[other.Id]?.Parent?.Key == thread.Id);
            WakerInference.FindLoopbackSenders(thread, wait => IsForUnknownPacket(thread, wait));
        }
    }

    public string Name { get; }

    public KernelHistory History { get; }

    public HistoryReplay Replay { get; }

    public TcpTraffic Traffic { get; }

    public List<RecordedThread> Threads => Replay.Transcript.Threads;

    /// <summary>How many waits ended with bytes that TCP had held back at their sender.</summary>
    public int WaitsForHeldBytes { get; set; }

    /// <summary>When the first chosen thread became ready.</summary>
    public long Start => Threads.Where(HasTurns).Min(thread => thread.Turns[0].Start);

    /// <summary>Whether a packet seems to have ended a wait, and neither its segment nor its sender is known.</summary>
    public bool IsForUnknownPacket(RecordedThread thread, Wait wait) =>
        wait is { IsInterruptible: true, Wake: { IsFromTheNetwork: true, By: null } wake }
        && !Traffic.HasWoken(thread.Id, wake.Time);

    /// <summary>Adds a call that follows a wait at once, and so comes after whatever will explain that wait.</summary>
    public void AddAfterWait(RecordedThread thread, RecordedCall call) => _callsAfterWaits.Add((thread, call));

    /// <summary>Explains the remaining waits and makes the records. The messages of TCP must have been added.</summary>
    /// <param name="settings">What the user says of the host.</param>
    /// <param name="isOnlyHost">Whether the model begins with this host's first thread.</param>
    /// <param name="context">The vocabulary of the records, and where findings go.</param>
    public HostRecording ToRecording(HostFile settings, bool isOnlyHost, ReadContext context)
    {
        WaitCauses.Explain(Threads);
        AddLaunches(modelStart: isOnlyHost ? Start : null);
        foreach (var (thread, call) in _callsAfterWaits)
            thread.Calls.Add(call);

        var execution = new ExecutionTrace(History.Log.Path) { IsFromKernelTrace = true };
        execution.Time.Origin = History.Log.Time.Origin;
        execution.Time.ClockId = History.Log.Time.ClockId;
        var threadsThatRan = new OrderedDictionary<RecordedThread, TracedThread>();
        foreach (var traced in History.Threads.All)
        {
            if (Replay[traced.Key] is { } thread && HasTurns(thread))
                threadsThatRan.Add(thread, traced);
        }

        new TranscriptRecords(execution, Name, context.Vocabulary).Add(threadsThatRan);
        var cores = settings.Cores ?? CoreConfinement.CountCores(History, Threads, context.Findings);
        return new(Name, settings with { Cores = cores }, execution, ReadStatus());
    }

    private static bool HasTurns(RecordedThread thread) => thread.Turns.Exists(turn => turn.IsRunning);

    /// <summary>A thread that no chosen thread starts or wakes at first begins at its traced time.</summary>
    private void AddLaunches(long? modelStart)
    {
        var launcher = ExternalPeer.NewLauncher();
        foreach (var thread in Threads.Where(HasTurns))
        {
            var firstRun = thread.Turns.Find(turn => turn.IsRunning).Start;
            var hasCause = thread.Calls.Exists(call => call.Class == CallClass.Receive && call.End <= firstRun);
            if (!hasCause && thread.Turns[0].Start != modelStart)
                thread.AwaitLaunch(launcher);
        }
    }

    // The history has every switch and names every core, and KernelFindings reports a lack of wake-ups.
    private StatusTrace ReadStatus()
    {
        var log = new SchedulerLog(History.Log.Path);
        foreach (var (context, kernelEvent) in History.Events)
        {
            switch (kernelEvent)
            {
                case SwitchEvent change:
                    log.AddSwitch(context.Time, context.Core, change);
                    break;
                case WakeUpEvent wakeUp:
                    log.AddWakeUp(context.Time, wakeUp.Woken, isEarly: wakeUp.Kind == WakeUpKind.Waking);
                    break;
                case ForkEvent fork:
                    log.AddWakeUp(context.Time, fork.Child, isEarly: false);
                    break;
                case FrequencyEvent frequency:
                    log.AddFrequencyChange(context.Time, frequency.Core, frequency.Kilohertz);
                    break;
            }
        }

        // This event of no thread lets the threads that still run do so until the end.
        log.AddWakeUp(History.Span.End, NamedThread.Idle, isEarly: false);
        return log.ToStatus(new Findings());
    }
}
