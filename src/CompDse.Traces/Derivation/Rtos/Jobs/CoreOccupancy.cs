namespace CompDse.Traces;

/// <summary>Follows which job has each core, and keeps the turns.</summary>
internal sealed class CoreOccupancy(RtosHost host)
{
    private readonly Dictionary<RtosCore, List<JobTurn>> _turns = host.Cores.ToDictionary(
        core => core,
        _ => new List<JobTurn>()
    );

    /// <summary>The job that each interrupt's job has displaced without an event that says so.</summary>
    private readonly Dictionary<RtosJob, RtosJob> _interruptedBy = [];

    /// <summary>The turns on a core, in order of time.</summary>
    public List<JobTurn> TurnsOn(RtosCore core) => _turns[core];

    public RtosJob? JobOn(RtosCore core) =>
        _turns[core] is [.., var last] && last.Job.OpenTurn == last ? last.Job : null;

    /// <summary>Whether a job's turn follows an interrupt, whose end may as well have led to another job.</summary>
    public bool FollowsInterrupt(RtosJob job) => _turns[job.OpenTurn!.Core] is [.., { Task.IsInterrupt: true }, _];

    /// <summary>The cycles that a job has used until now.</summary>
    public long CyclesOf(RtosJob job, long now) =>
        job.Cycles + (job.OpenTurn is { } turn ? (long)Math.Round(host.CyclesOf(now - turn.Start, turn.Core)) : 0);

    /// <summary>Gives a core to a job that has none, and takes it from any job that has it.</summary>
    public void Enter(RtosJob job, TaskHistory history, RtosCore core, long now)
    {
        if (JobOn(core) is { } displaced)
        {
            Leave(displaced, now, isPreempted: true);
            if (job.Task.IsInterrupt)
                _interruptedBy[job] = displaced;
        }

        // A job cannot start before the previous job of its task has ended, however urgent it is.
        job.OpenTurn = new(job, core, now) { ReadySince = Math.Max(job.ReadySince, history.LastEnd) };
        _turns[core].Add(job.OpenTurn);
        history.Turns.Add(job.OpenTurn);
    }

    /// <summary>Takes a job off its core, if it has one.</summary>
    public void Leave(RtosJob job, long now, bool isPreempted)
    {
        if (job.OpenTurn is not { } turn)
            return;

        job.Cycles = CyclesOf(job, now);
        job.OpenTurn = null;
        job.ReadySince = now;
        turn.End = now;
        turn.IsPreempted = isPreempted;
        if (isPreempted)
            job.Sections?.NotePreemption();
    }

    /// <summary>The unfinished job that an interrupt's job displaced, if no event has said so.</summary>
    public RtosJob? TakeInterrupted(RtosJob interrupt) =>
        _interruptedBy.Remove(interrupt, out var job) && job is { End: null, OpenTurn: null } ? job : null;

    public void LeaveAll(long now)
    {
        foreach (var job in host.Cores.Select(JobOn).OfType<RtosJob>())
            Leave(job, now, isPreempted: false);
    }
}
