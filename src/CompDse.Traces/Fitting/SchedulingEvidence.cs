namespace CompDse.Traces;

/// <summary>What a host's status traces show of its scheduler, over all modes. Times are nanoseconds.</summary>
internal sealed class SchedulingEvidence
{
    /// <summary>
    /// One process leaves a core and the next gets it at the same instant, give or take a trace's rounding.
    /// </summary>
    private const long SameInstant = 2_000;

    /// <summary>A switch this soon after a wake-up was caused by it.</summary>
    private const long Promptly = 100_000;

    /// <summary>
    /// Waits behind tasks that the trace does not show matter if they come to this share of the processes' running
    /// time.
    /// </summary>
    private const double NotableShare = 0.1;

    private bool _hasForeignLoad;

    /// <summary>When the first mode began.</summary>
    public long? Origin { get; private set; }

    public long RunningTime { get; private set; }

    public int ReadyIntervals { get; private set; }

    /// <summary>
    /// The kernel's priority of each process that the trace gives one for, and how long that process ran.
    /// </summary>
    public Dictionary<string, (int Priority, long Running)> KernelPriorities { get; } = [];

    /// <summary>The times in the run queue of processes that were woken for a core on which no task ran.</summary>
    public List<long> WakeLatencies { get; } = [];

    public List<long> TimerLatencies { get; } = [];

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
        Origin ??= mode.Span.Start;
        _hasForeignLoad |= host.ForeignLoad.IsNotable;
        var processes = mode.Processes.FindAll(process => process.Host == host);
        foreach (var process in processes)
        {
            var running = process.Timeline.Running(mode.Span.Start, mode.Span.End);
            RunningTime += running;
            TimerLatencies.AddRange(new Waits(mode, process).TimerLatencies());
            if (process.KernelPriority is { } priority)
            {
                KernelPriorities[process.Name] = (
                    priority,
                    running + KernelPriorities.GetValueOrDefault(process.Name).Running
                );
            }
        }

        if (!processes.Exists(process => process.Intervals.Exists(interval => !interval.IsRunning)))
            return;

        var span = mode.Span;
        foreach (
            var core in processes.SelectMany(Turns).Where(turn => span.Overlaps(turn.Time)).GroupBy(turn => turn.Core)
        )
        {
            var turns = core.OrderBy(turn => turn.Time.Start).ToList();
            for (var at = 0; at < turns.Count; at++)
            {
                Began(turns, at);
                if (turns[at].ReadyUntil is { } readyUntil)
                    Preempted(turns[at], readyUntil, next: turns.ElementAtOrDefault(at + 1));
            }
        }
    }

    private static IEnumerable<Turn> Turns(TracedProcess process)
    {
        var intervals = process.Intervals;
        return Enumerable
            .Range(0, intervals.Count)
            .Where(at => intervals[at].IsRunning)
            .Select(at =>
            {
                var wasReady = Joins(at - 1) && !intervals[at - 1].IsRunning;
                var isPreempted = Joins(at) && !intervals[at + 1].IsRunning;
                return new Turn(
                    process,
                    intervals[at].Core,
                    new(intervals[at].Start, intervals[at].End),
                    ReadySince: wasReady ? intervals[at - 1].Start : null,
                    WasWoken: wasReady && !Joins(at - 2),
                    ReadyUntil: isPreempted ? intervals[at + 1].End : null
                );
            });

        bool Joins(int at) => at >= 0 && at + 1 < intervals.Count && intervals[at].End == intervals[at + 1].Start;
    }

    private static void Count<T>(Dictionary<T, int> counts, T key)
        where T : notnull => counts[key] = counts.GetValueOrDefault(key) + 1;

    private void Began(List<Turn> turns, int at)
    {
        ReadyIntervals += turns[at].ReadySince is null ? 0 : 1;
        if (turns[at] is not { WasWoken: true, ReadySince: { } woken })
            return;

        var holder = at - 1;
        while (holder >= 0 && turns[holder].Time.Start > woken)
            holder--;
        if (at == 0 || turns[at - 1].Time.End < woken)
            WokeOnItsOwn(turns[at], new(woken, turns[at].Time.Start));
        else if (holder >= 0 && turns[holder].Time.End > woken + Promptly)
            Count(WaitedFor, (turns[at].Process.Name, turns[holder].Process.Name));
    }

    // No process of the model had the core during the wait. The wait is the core's latency only if no other program had
    // it either.
    private void WokeOnItsOwn(Turn turn, Period wait)
    {
        if (turn.Process.Host.ForeignLoad.Occupies(turn.Core, wait))
            return;

        if (wait.Length <= Overheads.LongestWakeUp)
            WakeLatencies.Add(wait.Length);
        else
            HiddenWaiting += wait.Length;
    }

    private void Preempted(Turn turn, long readyUntil, Turn? next)
    {
        if (next is null || next.Time.Start > turn.Time.End + SameInstant)
            Interrupted(turn, new(turn.Time.End, Math.Min(readyUntil, next?.Time.Start ?? readyUntil)));
        else if (next.WasWoken && next.ReadySince >= turn.Time.End - Promptly)
            Count(Displaced, (next.Process.Name, turn.Process.Name));
        else if (next.Process != turn.Process)
            Expiries.Add((turn.Time.End, turn.Time.Length));
    }

    private void Interrupted(Turn turn, Period wait)
    {
        if (!turn.Process.IsSendingAt(turn.Time.End))
            Interruptions++;
        if (wait.Length > Overheads.LongestWakeUp && !turn.Process.Host.ForeignLoad.Occupies(turn.Core, wait))
            HiddenWaiting += wait.Length;
    }

    /// <summary>
    /// A time on a core. <c>ReadySince</c> and <c>ReadyUntil</c> bound the times in the run queue just before and after
    /// it, if any.
    /// </summary>
    private sealed record Turn(
        TracedProcess Process,
        int Core,
        Period Time,
        long? ReadySince,
        bool WasWoken,
        long? ReadyUntil
    );
}
