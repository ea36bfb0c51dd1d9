namespace CompDse.Traces;

/// <summary>
/// Knows the tasks' priorities and cores, and so when a task could have had a core. A task that did not run then was
/// blocked, which is all that a trace of switches says about waits.
/// </summary>
internal sealed class FreeCores
{
    private const int LeastUrgent = 255;

    private readonly SwitchLog _log;
    private readonly List<RtosCore> _allCores;

    /// <summary>The priorities that the trace states, from the most urgent.</summary>
    private readonly List<long> _urgencies;

    /// <summary>The times for which each core ran tasks of a priority or a more urgent one.</summary>
    private readonly Dictionary<(RtosCore Core, int Priority), List<BusyTime>> _busyTimes = [];

    private readonly Dictionary<RtosTask, int> _priorities;
    private readonly bool _isPartitioned;

    public FreeCores(SwitchLog log, List<RtosTask> tasks, RtosHost host)
    {
        _log = log;
        _allCores = host.Cores;
        _urgencies = [.. tasks.Select(task => task.StatedUrgency).OfType<long>().Distinct().OrderDescending()];
        _priorities = tasks.ToDictionary(task => task, FindPriority);

        var turnsOfTasks = tasks.Select(task => log.TurnsByTask[task]);
        _isPartitioned =
            host.HasAffinities && turnsOfTasks.All(turns => turns.TrueForAll(turn => turn.Core == turns[0].Core));
    }

    /// <summary>
    /// The task's priority in a model, where a smaller number is more urgent. An idle task is below all.
    /// </summary>
    public int PriorityOf(RtosTask task) => _priorities.GetValueOrDefault(task, int.MaxValue);

    /// <summary>The cores that a task may use. If no task ever changes its core, each is bound to its own.</summary>
    public List<RtosCore> CoresOf(RtosTask task) => _isPartitioned ? [_log.TurnsByTask[task][0].Core] : _allCores;

    /// <summary>The latest time, up to a given one, until which a core was idle or ran a less urgent task.</summary>
    public long LastFreeFor(RtosTask task, long time) =>
        CoresOf(task).Max(core => LastFree(BusyTimesOf(core, PriorityOf(task)), time));

    private static long LastFree(List<BusyTime> busyTimes, long time)
    {
        var count = SortedTimes.CountBefore(busyTimes, busy => busy.Start, time);
        return count > 0 && busyTimes[count - 1].End >= time ? busyTimes[count - 1].Start : time;
    }

    /// <summary>
    /// Interrupts come first, then the stated priorities, and then the tasks without a stated priority.
    /// </summary>
    private int FindPriority(RtosTask task)
    {
        if (task.IsInterrupt)
            return 0;

        var rank = task.StatedUrgency is { } urgency ? _urgencies.IndexOf(urgency) : _urgencies.Count;
        return Math.Min(1 + rank, LeastUrgent);
    }

    private List<BusyTime> BusyTimesOf(RtosCore core, int priority)
    {
        if (_busyTimes.TryGetValue((core, priority), out var known))
            return known;

        var busyTimes = new List<BusyTime>();
        foreach (var turn in _log.TurnsByCore[core].Where(turn => PriorityOf(turn.Task) <= priority))
        {
            if (busyTimes is [.., var last] && last.End == turn.Start)
                busyTimes[^1] = last with { End = turn.End };
            else
                busyTimes.Add(new(turn.Start, turn.End));
        }

        _busyTimes.Add((core, priority), busyTimes);
        return busyTimes;
    }

    private readonly record struct BusyTime(long Start, long End);
}
