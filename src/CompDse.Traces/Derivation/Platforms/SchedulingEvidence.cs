namespace CompDse.Traces;

/// <summary>What a host's status traces show of its scheduler, over all modes. Times are nanoseconds.</summary>
internal sealed class SchedulingEvidence
{
    /// <summary>
    /// A turn that starts within this time after another has ended follows it directly. The gap is only the trace's
    /// rounding.
    /// </summary>
    private const long SameInstant = 2_000;

    /// <summary>
    /// Waits behind tasks that the trace does not show matter if they come to this share of the processes' running
    /// time.
    /// </summary>
    private const double NotableShare = 0.1;

    private bool _hasForeignLoad;

    /// <summary>When the first mode began.</summary>
    public long? Origin { get; private set; }

    /// <summary>Whether the host is known from a kernel trace alone, and so runs Linux.</summary>
    public bool IsFromKernelTrace { get; private set; }

    /// <summary>Whether the model keeps other programs, which need a scheduler that preempts them.</summary>
    public bool HasBackground { get; private set; }

    /// <summary>How long all processes of the host ran.</summary>
    public long RunningTime { get; private set; }

    /// <summary>How many turns on a core followed a wait in the run queue.</summary>
    public int ReadyIntervals { get; private set; }

    /// <summary>
    /// The kernel's priority of each process that the trace gives one for, and how long that process ran.
    /// </summary>
    public Dictionary<string, (int Priority, long Running)> KernelPriorities { get; } = [];

    /// <summary>The times in the run queue of processes that were woken for a core on which no task ran.</summary>
    public List<long> WakeLatencies { get; } = [];

    /// <inheritdoc cref="WaitAnalysis.TimerLatencies"/>
    public List<long> TimerLatencies { get; } = [];

    public WakeUpEvidence WakeUps { get; } = new();

    /// <summary>How often one process took the core from another as soon as it was woken.</summary>
    public Dictionary<(string Winner, string Loser), int> Displaced { get; } = [];

    /// <summary>How often a woken process had to wait for one that was running.</summary>
    public Dictionary<(string Waiter, string Holder), int> WaitedFor { get; } = [];

    /// <summary>When a process lost its core to one that had been waiting, and how long it had run.</summary>
    public List<(long Time, long Ran)> Expiries { get; } = [];

    /// <summary>How often a task that is not traced took a core, other than one that a send had just woken.</summary>
    public int Interruptions { get; private set; }

    /// <summary>
    /// How long processes waited for cores that the trace shows as idle, counting only waits too long for a wake-up.
    /// </summary>
    public long HiddenWaiting { get; private set; }

    public bool HasHiddenLoad => HiddenWaiting > NotableShare * RunningTime;

    /// <summary>
    /// Whether the waits in the run queue are largely due to other programs, and so say nothing of the scheduler's
    /// settings.
    /// </summary>
    public bool IsDisturbed => _hasForeignLoad || HasHiddenLoad;

    public void Add(TracedMode mode, TracedHost host)
    {
        var span = mode.Span;
        Origin ??= span.Start;
        IsFromKernelTrace = host.IsFromKernelTrace;
        HasBackground |= host.ForeignDemand is not null;
        _hasForeignLoad |= host.ForeignLoad.IsNotable;

        var processes = mode.Processes.FindAll(process => process.Host == host);
        foreach (var process in processes)
            AddProcess(mode, process);

        var showsRunQueue = processes.Exists(process => process.Intervals.Exists(interval => !interval.IsRunning));
        if (!showsRunQueue)
            return;

        var turns = processes.SelectMany(CoreTurn.AllOf).Where(turn => span.Overlaps(turn.Time));
        foreach (var turnsOfCore in turns.GroupBy(turn => turn.Core))
            AddTurnsOfCore([.. turnsOfCore.OrderBy(turn => turn.Time.Start)]);
    }

    private void AddProcess(TracedMode mode, TracedProcess process)
    {
        var running = process.Timeline.Running(mode.Span.Start, mode.Span.End);
        RunningTime += running;
        TimerLatencies.AddRange(new WaitAnalysis(mode, process).TimerLatencies());
        if (process.KernelPriority is { } priority)
        {
            var runningInEarlierModes = KernelPriorities.GetValueOrDefault(process.Name).Running;
            KernelPriorities[process.Name] = (priority, running + runningInEarlierModes);
        }
    }

    private void AddTurnsOfCore(List<CoreTurn> turns)
    {
        foreach (var (index, turn) in turns.Index())
        {
            if (turn.ReadySince is not null)
                ReadyIntervals++;
            if (turn is { WasWoken: true, ReadySince: { } wokenAt })
                AddWakeUp(turns, index, wokenAt);
            if (turn.ReadyUntil is { } readyUntil)
                AddPreemption(turn, readyUntil, next: turns.ElementAtOrDefault(index + 1));
        }
    }

    private static void Count<T>(Dictionary<T, int> counts, T key)
        where T : notnull => counts[key] = counts.GetValueOrDefault(key) + 1;

    private void AddWakeUp(List<CoreTurn> turns, int index, long wokenAt)
    {
        var turn = turns[index];
        var wasCoreFree = index == 0 || turns[index - 1].Time.End < wokenAt;
        if (wasCoreFree)
        {
            AddWaitForFreeCore(turn, new(wokenAt, turn.Time.Start));
            return;
        }

        // The holder is the last turn that had begun by the time of the wake-up.
        var holder = index - 1;
        while (holder >= 0 && turns[holder].Time.Start > wokenAt)
            holder--;
        if (holder >= 0 && turns[holder].Time.End > wokenAt + Overheads.Promptly)
            Count(WaitedFor, (turn.Process.Name, turns[holder].Process.Name));
    }

    // No process of the model had the core during the wait. The wait is the core's latency only if no other program had
    // it either.
    private void AddWaitForFreeCore(CoreTurn turn, Period wait)
    {
        if (turn.Process.Host.ForeignLoad.Occupies(turn.Core, wait))
            return;

        if (wait.Length <= Overheads.LongestWakeUp)
            WakeLatencies.Add(wait.Length);
        else
            HiddenWaiting += wait.Length;
    }

    private void AddPreemption(CoreTurn turn, long readyUntil, CoreTurn? next)
    {
        if (next is null || next.Time.Start > turn.Time.End + SameInstant)
        {
            var endOfGap = Math.Min(readyUntil, next?.Time.Start ?? readyUntil);
            AddInterruption(turn, new(turn.Time.End, endOfGap));
        }
        else if (next.WasWoken && next.ReadySince >= turn.Time.End - Overheads.Promptly)
            Count(Displaced, (next.Process.Name, turn.Process.Name));
        else if (next.Process != turn.Process)
            Expiries.Add((turn.Time.End, turn.Time.Length));
    }

    // The process lost its core, and no process of the model got it.
    private void AddInterruption(CoreTurn turn, Period wait)
    {
        if (!turn.Process.IsSendingAt(turn.Time.End))
            Interruptions++;
        if (wait.Length > Overheads.LongestWakeUp && !turn.Process.Host.ForeignLoad.Occupies(turn.Core, wait))
            HiddenWaiting += wait.Length;
    }
}
