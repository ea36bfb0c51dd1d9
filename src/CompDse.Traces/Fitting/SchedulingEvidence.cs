namespace CompDse.Traces;

/// <summary>What a host's status traces show of its scheduler, over all modes. Times are nanoseconds.</summary>
internal sealed class SchedulingEvidence
{
    /// <summary>One process leaves a core and the next gets it at the same instant, give or take a trace's rounding.</summary>
    private const long SameInstant = 2_000;

    /// <summary>A switch this soon after a wake-up was caused by it.</summary>
    private const long Promptly = 100_000;

    /// <summary>When the first mode began.</summary>
    public long? Origin { get; private set; }

    public long RunningTime { get; private set; }

    public int ReadyIntervals { get; private set; }

    /// <summary>The kernel's priority of each process that the trace gives one for, and how long that process ran.</summary>
    public Dictionary<string, (int Priority, long Running)> KernelPriorities { get; } = [];

    /// <summary>The times in the run queue of processes that were woken for a core on which no other ran.</summary>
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

    public void Add(TracedMode mode, List<TracedProcess> processes)
    {
        Origin ??= mode.Span.Start;
        foreach (var process in processes)
        {
            var running = process.Timeline.Running(mode.Span.Start, mode.Span.End);
            RunningTime += running;
            TimerLatencies.AddRange(new Waits(mode, process).TimerLatencies());
            if (process.KernelPriority is { } priority)
                KernelPriorities[process.Name] = (priority, running + KernelPriorities.GetValueOrDefault(process.Name).Running);
        }

        if (!processes.Exists(process => process.Intervals.Exists(interval => !interval.IsRunning)))
            return;

        var span = mode.Span;
        foreach (var core in processes.SelectMany(Turns).Where(turn => span.Overlaps(turn.Time)).GroupBy(turn => turn.Core))
        {
            var turns = core.OrderBy(turn => turn.Time.Start).ToList();
            for (var at = 0; at < turns.Count; at++)
            {
                Began(turns, at);
                if (turns[at].IsPreempted)
                    Preempted(turns[at], at + 1 < turns.Count && turns[at + 1].Time.Start <= turns[at].Time.End + SameInstant ? turns[at + 1] : null);
            }
        }
    }

    private static IEnumerable<Turn> Turns(TracedProcess process)
    {
        var intervals = process.Intervals;
        return Enumerable.Range(0, intervals.Count).Where(at => intervals[at].IsRunning).Select(at =>
        {
            var wasReady = Joins(at - 1) && !intervals[at - 1].IsRunning;
            return new Turn(
                process,
                intervals[at].Core,
                new(intervals[at].Start, intervals[at].End),
                ReadySince: wasReady ? intervals[at - 1].Start : null,
                WasWoken: wasReady && !Joins(at - 2),
                IsPreempted: Joins(at) && !intervals[at + 1].IsRunning);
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
            WakeLatencies.Add(turns[at].Time.Start - woken);
        else if (holder >= 0 && turns[holder].Time.End > woken + Promptly)
            Count(WaitedFor, (turns[at].Process.Name, turns[holder].Process.Name));
    }

    private void Preempted(Turn turn, Turn? successor)
    {
        if (successor is null)
            Interruptions += turn.Process.IsSendingAt(turn.Time.End) ? 0 : 1;
        else if (successor.WasWoken && successor.ReadySince >= turn.Time.End - Promptly)
            Count(Displaced, (successor.Process.Name, turn.Process.Name));
        else if (successor.Process != turn.Process)
            Expiries.Add((turn.Time.End, turn.Time.Length));
    }

    private sealed record Turn(TracedProcess Process, int Core, Period Time, long? ReadySince, bool WasWoken, bool IsPreempted);
}
