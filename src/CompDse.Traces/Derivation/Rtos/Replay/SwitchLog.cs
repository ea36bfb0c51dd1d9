namespace CompDse.Traces;

/// <summary>What a task did to another task or to a queue, at a time in picoseconds.</summary>
internal readonly record struct TaskAction(RtosTask Actor, long Time);

/// <summary>The turns of the tasks, and what they did in them, in a trace that shows only switches and calls.</summary>
internal sealed class SwitchLog
{
    private readonly RtosTrace _trace;
    private readonly Findings _findings;
    private readonly Dictionary<RtosCore, RtosTurn> _openTurns = [];
    private readonly List<long> _switchTimes = [];

    /// <summary>The task that each interrupt has displaced without an event that says so.</summary>
    private readonly Dictionary<RtosTask, RtosTask> _interruptedBy = [];

    /// <summary>If the trace has idle tasks, a core without a task is switching. Otherwise it is idle.</summary>
    private readonly bool _showsIdleTime;

    public SwitchLog(RtosTrace trace, Findings findings)
    {
        _trace = trace;
        _findings = findings;
        _showsIdleTime = trace.Tasks.Exists(task => task.IsIdle);
        TurnsByCore = trace.Cores.ToDictionary(core => core, _ => new List<RtosTurn>());
        TurnsByTask = trace.Tasks.ToDictionary(task => task, _ => new List<RtosTurn>());
        SignalsByTask = trace.Tasks.ToDictionary(task => task, _ => new List<TaskAction>());
        trace.Events.ForEach(Follow);
        foreach (var turn in _openTurns.Values)
            turn.End = trace.Duration;

        SwitchTime = _switchTimes.Order().ElementAtOrDefault(_switchTimes.Count / 2);
    }

    /// <summary>The turns on each core, in order. A turn includes the switch that leads to it.</summary>
    public Dictionary<RtosCore, List<RtosTurn>> TurnsByCore { get; }

    public Dictionary<RtosTask, List<RtosTurn>> TurnsByTask { get; }

    /// <summary>When other tasks created or resumed each task.</summary>
    public Dictionary<RtosTask, List<TaskAction>> SignalsByTask { get; }

    public QueueLog Queues { get; } = new();

    public List<long> Ticks { get; } = [];

    /// <summary>The median picoseconds of a context switch.</summary>
    public long SwitchTime { get; }

    private void Follow(RtosEvent next)
    {
        switch (next.Kind)
        {
            case RtosEventKind.Start or RtosEventKind.Resume:
                SwitchIn(next.Task!, next.Core!, next);
                break;
            case RtosEventKind.Preempt or RtosEventKind.Terminate or RtosEventKind.Wait:
                SwitchOut(next.Task!, next);
                break;
            case RtosEventKind.Signal when ActorOf(next) is { } actor:
                SignalsByTask[next.Task!].Add(new(actor, next.Time));
                break;
            case RtosEventKind.Give or RtosEventKind.Take:
                Queues.Add(next, ActorOf(next));
                break;
            case RtosEventKind.Tick:
                Ticks.Add(next.Time);
                break;
        }
    }

    /// <summary>The task that causes an event, or null if the trace does not show it or it is an idle task.</summary>
    private RtosTask? ActorOf(RtosEvent next)
    {
        var onCore = next.Core is null ? null : _openTurns.GetValueOrDefault(next.Core);
        var actor = next.Actor ?? onCore?.Task;
        return actor is { IsIdle: false } && TurnsByTask[actor].Count > 0 ? actor : null;
    }

    private void SwitchIn(RtosTask task, RtosCore core, RtosEvent next)
    {
        var occupant = _openTurns.GetValueOrDefault(core)?.Task;
        if (occupant == task)
            return;

        // Many tracers do not say that an interrupt preempts a task.
        if (occupant is { IsIdle: false } && task.IsInterrupt)
            _interruptedBy[task] = occupant;
        else if (occupant is { IsIdle: false } && TurnsByCore[core] is not [.., { Task.IsInterrupt: true }, _])
            ReportLostSwitch(next, occupant);

        EndTurnOf(occupant, next.Time);
        EndTurnOf(task, next.Time);
        BeginTurn(task, core, next.Time);
    }

    private void SwitchOut(RtosTask task, RtosEvent next)
    {
        // The task that a core has when the trace begins is first seen when it leaves.
        if (next.Core is { } first && TurnsByCore[first].Count == 0 && TurnsByTask[task].Count == 0)
            BeginTurn(task, first, now: 0);

        var core = EndTurnOf(task, next.Time);
        var hasReturned = next.Kind == RtosEventKind.Terminate && core is not null;
        if (hasReturned && _interruptedBy.Remove(task, out var interrupted) && OpenTurnOf(interrupted) is null)
            BeginTurn(interrupted, core!, next.Time);
    }

    private RtosTurn? OpenTurnOf(RtosTask task) =>
        TurnsByTask[task] is [.., var last] && _openTurns.GetValueOrDefault(last.Core) == last ? last : null;

    /// <returns>The core that the task had, if it had one.</returns>
    private RtosCore? EndTurnOf(RtosTask? task, long now)
    {
        if (task is null || OpenTurnOf(task) is not { } turn)
            return null;

        turn.End = now;
        _openTurns.Remove(turn.Core);
        return turn.Core;
    }

    private void BeginTurn(RtosTask task, RtosCore core, long now)
    {
        var previousOnCore = TurnsByCore[core].LastOrDefault();
        var previousOfTask = TurnsByTask[task].LastOrDefault();
        var start = now;
        if (_showsIdleTime && previousOnCore is not null)
        {
            _switchTimes.Add(now - previousOnCore.End);
            start = Math.Max(previousOnCore.End, previousOfTask?.End ?? 0);
        }

        // A task that gets its core back at once has only paid for a switch.
        if (previousOfTask == previousOnCore && previousOnCore?.End == start)
        {
            _openTurns[core] = previousOnCore;
            return;
        }

        var turn = new RtosTurn(task, core, start);
        _openTurns[core] = turn;
        TurnsByCore[core].Add(turn);
        TurnsByTask[task].Add(turn);
    }

    private void ReportLostSwitch(RtosEvent next, RtosTask occupant) =>
        _findings.Add(
            ErrorCode.LostEvents,
            new(_trace.Path, next.Line),
            $"'{next.Task!.Name}' gets '{next.Core!.Name}', which '{occupant.Name}' has not left",
            "That task is taken to have run until then. Enlarge the tracer's buffer."
        );
}
