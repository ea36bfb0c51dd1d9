namespace CompDse.Traces;

/// <summary>A task waited off its core for a time. Times are in picoseconds.</summary>
/// <param name="From">When the task left its core.</param>
/// <param name="Until">When it became ready, which for a task that yielded is at once.</param>
/// <param name="ResumedAt">When it got a core again.</param>
internal sealed record TaskSleep(long From, long Until, long ResumedAt)
{
    public bool IsYield => Until == From;
}

/// <summary>Finds out why a task was off its core between each two of its turns.</summary>
internal sealed class TaskWaits
{
    /// <summary>A cause may come this many context switches before the switch that it leads to.</summary>
    private const int SwitchesInAReaction = 5;

    private readonly SwitchLog _log;
    private readonly FreeCores _cores;
    private readonly RtosTask _task;

    /// <summary>The task's takes that depend on another task, in order of time.</summary>
    private readonly List<TaskDependency> _takes;

    public TaskWaits(RtosTask task, IEnumerable<TaskDependency> takes, SwitchLog log, FreeCores cores)
    {
        _log = log;
        _cores = cores;
        _task = task;
        _takes = [.. takes.OrderBy(take => take.TakenAt)];
        Dependencies = [.. _takes];

        RtosTurn? previous = null;
        foreach (var turn in log.TurnsByTask[task])
        {
            Explain(previous, turn);
            previous = turn;
        }
    }

    public RtosTask Task => _task;

    public List<TaskDependency> Dependencies { get; }

    public List<TaskSleep> Sleeps { get; } = [];

    /// <summary>The number of waits that are taken to have been ended by a task, although no event says so.</summary>
    public int GuessedCount { get; private set; }

    /// <summary>The picoseconds for which the task waited for a core.</summary>
    public long Ready { get; private set; }

    private long Reaction => SwitchesInAReaction * _log.SwitchTime;

    private static List<RtosTurn> LastTwoBefore(List<RtosTurn> turns, long time)
    {
        var count = RtosTurn.CountBefore(turns, time);
        return turns[Math.Max(0, count - 2)..count];
    }

    private void Explain(RtosTurn? previous, RtosTurn turn)
    {
        var left = previous?.End ?? 0;
        var signal = LatestSignal(left, turn);

        // The task was not ready before its signal, nor while a core was free for it.
        var from = Math.Max(left, signal?.Time ?? 0);
        var woken = Math.Max(from, _cores.LastFreeFor(_task, turn.Start));
        Ready += turn.Start - woken;

        // The call that wakes a task lasts until the switch, so the message leaves then.
        if (signal is { } cause && woken - cause.Time <= Reaction)
            Dependencies.Add(new(cause.Actor, woken, _task, turn.Start));
        else if (woken > from)
            ExplainBlocking(signal, new(from, woken, turn.Start));
        else if (previous is not null && HasYielded(previous))
            Sleeps.Add(new(left, left, turn.Start));
    }

    /// <summary>The last thing that another task did for this task while it was off its core.</summary>
    private TaskAction? LatestSignal(long left, RtosTurn turn)
    {
        var signals = _log.SignalsByTask[_task];
        var count = SortedTimes.CountBefore(signals, signal => signal.Time, turn.Start + 1);
        List<TaskAction> candidates = count > 0 ? [signals[count - 1]] : [];

        // A task that has blocked on a queue takes from it as soon as it runs again.
        var firstTake = _takes.ElementAtOrDefault(SortedTimes.CountBefore(_takes, take => take.TakenAt, turn.Start));
        if (firstTake?.TakenAt <= turn.End)
            candidates.Add(new(firstTake.Source, firstTake.SentAt));

        candidates.RemoveAll(signal => signal.Time < left || signal.Time > turn.Start || signal.Actor == _task);
        return candidates.Count == 0 ? null : candidates.MaxBy(signal => signal.Time);
    }

    /// <summary>Explains a wait whose end no event of a task accounts for.</summary>
    private void ExplainBlocking(TaskAction? earlierSignal, TaskSleep wait)
    {
        if (earlierSignal is { } signal)
            Dependencies.Add(new(signal.Actor, signal.Time, _task, signal.Time));

        // In a trace without ticks, any wait may be a delay.
        var mayBeDelay = _log.Ticks.Count == 0 || FollowsTick(wait.Until);
        if (mayBeDelay || LikelyWaker(wait.Until) is not { } waker)
        {
            Sleeps.Add(wait);
            return;
        }

        Dependencies.Add(new(waker, wait.Until, _task, wait.ResumedAt));
        GuessedCount++;
    }

    private bool FollowsTick(long time)
    {
        var count = SortedTimes.CountBefore(_log.Ticks, tick => tick, time + 1);
        return count > 0 && time - _log.Ticks[count - 1] <= Reaction;
    }

    /// <summary>
    /// A task that ran just before a time. One that left its core then is likelier than one that went on.
    /// </summary>
    private RtosTask? LikelyWaker(long time)
    {
        return _log
            .TurnsByCore.Values.SelectMany(turns => LastTwoBefore(turns, time))
            .Where(turn => turn.End >= time - Reaction && !turn.Task.IsIdle && turn.Task != _task)
            .MinBy(turn => Math.Abs(turn.End - time))
            ?.Task;
    }

    /// <summary>Whether a turn's core went to a task that is not more urgent, so that it was no preemption.</summary>
    private bool HasYielded(RtosTurn turn)
    {
        var turns = _log.TurnsByCore[turn.Core];
        var successor = turns.ElementAtOrDefault(RtosTurn.CountBefore(turns, turn.End));
        return successor is not null && _cores.PriorityOf(successor.Task) >= _cores.PriorityOf(_task);
    }
}
