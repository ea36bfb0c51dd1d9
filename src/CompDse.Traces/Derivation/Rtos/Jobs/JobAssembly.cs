namespace CompDse.Traces;

/// <summary>Follows the events of a trace through the states of each task, and so finds the jobs.</summary>
internal sealed class JobAssembly
{
    /// <summary>More turns than this, and than one in this many, cannot begin on a busy core by loss alone.</summary>
    private const int ToleratedOverlaps = 10;

    private readonly RtosTrace _trace;
    private readonly Findings _findings;
    private readonly Dictionary<RtosTask, TaskHistory> _histories;

    /// <summary>The number of times that a task got a core which another task had not left.</summary>
    private int _overlaps;

    public JobAssembly(RtosTrace trace, RtosHost host, Findings findings)
    {
        _trace = trace;
        _findings = findings;
        Cores = new(host);

        var looping = TasksWith(RtosEventKind.Wait);
        looping.ExceptWith(TasksWith(RtosEventKind.Terminate));
        _histories = trace.Tasks.ToDictionary(
            task => task,
            task => new TaskHistory(task) { Loops = looping.Contains(task) }
        );
        foreach (var next in trace.Events.Where(next => next.Task is { IsIdle: false }))
            Follow(next, _histories[next.Task!]);
        Cores.LeaveAll(trace.Duration);
        CheckOverlaps();
    }

    public CoreOccupancy Cores { get; }

    /// <summary>The tasks that have jobs, in the order of the trace.</summary>
    public List<TaskHistory> Histories =>
        [.. _trace.Tasks.Select(task => _histories[task]).Where(history => history.Jobs.Count > 0)];

    private static void Activate(RtosEvent next, TaskHistory history, JobPoint? activator)
    {
        var isRefused = next.Kind == RtosEventKind.Skip;
        var job = new RtosJob(history.Task, next.Time)
        {
            HasActivation = true,
            Instance = next.Instance,
            IsPartial = history.Loops && next.Kind != RtosEventKind.Release,
            RefusedAt = isRefused ? history.Activated.Count + history.Started.Count : null,
            Activator = activator,
        };
        history.Jobs.Add(job);
        if (!isRefused)
            history.Activated.Enqueue(job);
    }

    private static void EndWait(RtosJob job, long now)
    {
        if (job.WaitingSince is not { } start)
            return;

        job.Waited += now - start;
        job.WaitingSince = null;
        job.ReadySince = now;
    }

    private HashSet<RtosTask> TasksWith(RtosEventKind kind) =>
        [.. _trace.Events.Where(next => next.Kind == kind).Select(next => next.Task!)];

    private void Follow(RtosEvent next, TaskHistory history)
    {
        switch (next.Kind)
        {
            case RtosEventKind.Activate or RtosEventKind.Skip:
                Activate(next, history, PointOf(next));
                break;
            case RtosEventKind.Signal:
                history.LastSignal = PointOf(next);
                break;
            case RtosEventKind.Release when history.Loops:
                Activate(next, history, history.LastSignal);
                history.LastSignal = null;
                break;
            case RtosEventKind.Start:
            case RtosEventKind.Resume when history is { Loops: true, Started.Count: 0, Jobs.Count: > 0 }:
                Run(Start(next, history), next, history);
                break;
            case RtosEventKind.Resume:
                Run(StartedJob(next, history), next, history);
                break;
            case RtosEventKind.Preempt:
                Cores.Leave(StartedJob(next, history), next.Time, isPreempted: true);
                break;
            case RtosEventKind.Terminate:
            case RtosEventKind.Wait when history.Loops:
                End(StartedJob(next, history), next, history);
                break;
            case RtosEventKind.Wait:
                BeginWait(StartedJob(next, history), next.Time);
                break;
            case RtosEventKind.Release:
                EndWait(StartedJob(next, history), next.Time);
                break;
            case RtosEventKind.Lock or RtosEventKind.Unlock when history.Turns is [.., var latest]:
                latest.Job.Sections ??= new();
                latest.Job.Sections.Follow(next, Cores.CyclesOf(latest.Job, next.Time));
                break;
            case RtosEventKind.Spin:
                history.HasSpun = true;
                break;
        }
    }

    /// <summary>The place that the actor's latest job has reached, if a task causes the event.</summary>
    private JobPoint? PointOf(RtosEvent next)
    {
        if (next.Actor is null || _histories[next.Actor].Turns is not [.., var latest])
            return null;

        var delay = latest.Job.OpenTurn is null ? next.Time - latest.End : 0;
        return new(latest.Job, Cores.CyclesOf(latest.Job, next.Time), delay);
    }

    private RtosJob Start(RtosEvent next, TaskHistory history)
    {
        if (history.Started.Remove(next.Instance, out var unended))
        {
            ReportLoss(next, $"'{history.Task.Name}' starts although its last job has not ended");
            Cores.Leave(unended, next.Time, isPreempted: false);
        }

        var job = TakeActivated(next, history);
        if (job is null)
        {
            job = new(history.Task, next.Time);
            history.Jobs.Add(job);
        }

        history.Started[next.Instance] = job;
        return job;
    }

    /// <summary>Jobs start in the order of their activations, so the numbers only show what the trace lacks.</summary>
    private RtosJob? TakeActivated(RtosEvent start, TaskHistory history)
    {
        while (history.Activated.TryPeek(out var oldest))
        {
            if (oldest.Instance > start.Instance && start.Instance > 0)
                return null;

            history.Activated.Dequeue();
            if (oldest.Instance == start.Instance || oldest.Instance == 0 || start.Instance == 0)
                return oldest;

            ReportLoss(start, $"job {oldest.Instance} of '{history.Task.Name}' never starts");
        }

        return null;
    }

    /// <summary>The job that an event continues. At the beginning of a trace, a task may be in any state.</summary>
    private RtosJob StartedJob(RtosEvent next, TaskHistory history)
    {
        if (history.Started.TryGetValue(next.Instance, out var known))
            return known;

        if (history.Turns.Count > 0)
            ReportLoss(next, $"this job of '{history.Task.Name}' has no start");

        var job = new RtosJob(history.Task, next.Time) { IsPartial = true };
        history.Jobs.Add(job);
        history.Started[next.Instance] = job;
        return job;
    }

    private void Run(RtosJob job, RtosEvent next, TaskHistory history)
    {
        var core = next.Core!;
        var occupant = Cores.JobOn(core);
        if (occupant == job)
            return;

        // Many tracers do not say that an interrupt preempts a task.
        if (occupant is not null && !job.Task.IsInterrupt && !Cores.FollowsInterrupt(occupant))
        {
            ReportLoss(next, $"'{job.Task.Name}' gets '{core.Name}', which '{occupant.Task.Name}' has not left");
            _overlaps++;
        }

        EndWait(job, next.Time);
        Cores.Leave(job, next.Time, isPreempted: true);
        Cores.Enter(job, history, core, next.Time);

        var running = history.Started.Values.Take(Limits.CoresInAnRtosTrace).Count(other => other.OpenTurn is not null);
        history.MostAtOnce = Math.Max(history.MostAtOnce, running);
    }

    private void BeginWait(RtosJob job, long now)
    {
        Cores.Leave(job, now, isPreempted: false);
        job.WaitingSince = now;
        job.CyclesBeforeWait ??= job.Cycles;
    }

    private void End(RtosJob job, RtosEvent next, TaskHistory history)
    {
        var core = job.OpenTurn?.Core;
        Cores.Leave(job, next.Time, isPreempted: false);
        job.End = next.Time;
        history.LastEnd = next.Time;
        history.Started.Remove(next.Instance);
        if (core is not null && Cores.TakeInterrupted(job) is { } interrupted)
            Cores.Enter(interrupted, _histories[interrupted.Task], core, next.Time);
    }

    private void CheckOverlaps()
    {
        var turns = _histories.Values.Sum(history => history.Turns.Count);
        if (_overlaps > Math.Max(ToleratedOverlaps, turns / ToleratedOverlaps))
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"{Wording.Number(_overlaps)} times, a task gets a core that another task has not left, "
                    + "so the running times are unknown. Export the preemptions too, with a name for each real core.",
                new(_trace.Path)
            );
        }
    }

    private void ReportLoss(RtosEvent next, string cause) =>
        _findings.Add(
            ErrorCode.LostEvents,
            new(_trace.Path, next.Line),
            cause,
            "The trace lacks events, so some jobs may be missing or have wrong times. Enlarge the tracer's buffer."
        );
}
