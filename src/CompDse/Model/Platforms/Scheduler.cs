namespace CompDse;

/// <summary>
/// How a host shares its cores among the processes that are ready. A host's parameters, such as
/// <see cref="Host.Slice"/>, tune it.
/// </summary>
public sealed record Scheduler
{
    internal Scheduler(SchedulerSpec spec) => Spec = spec.Checked();

    /// <summary>One ready queue. A process keeps its core until it has to wait or ends.</summary>
    public static Scheduler Fifo { get; } = new(new SchedulerSpec(SchedulerKind.Fifo));

    /// <summary>Preemptive fixed priority, as on VxWorks. Set priorities with <see cref="Process.Priority"/>.</summary>
    public static Scheduler Priority { get; } = new(new SchedulerSpec(SchedulerKind.Priority));

    /// <summary>
    /// Linux's EEVDF, with a run queue for each core. A host that already has this scheduler keeps its fitted settings.
    /// </summary>
    public static Scheduler Fair { get; } = new(SchedulerSpec.Fair);

    /// <summary>
    /// Preemptive earliest deadline first (EDF). Replayed processes, and jobs without a deadline, run only while no job
    /// with a deadline needs their core.
    /// </summary>
    public static Scheduler EarliestDeadline { get; } = new(new SchedulerSpec(SchedulerKind.EarliestDeadline));

    internal SchedulerSpec Spec { get; }

    internal SchedulerKind Kind => Spec.Kind;

    /// <summary>
    /// As <see cref="Fifo"/>, but a process also goes to the back of the queue after <paramref name="quantum"/> on a
    /// core.
    /// </summary>
    public static Scheduler RoundRobin(Duration quantum) =>
        new(new SchedulerSpec(SchedulerKind.RoundRobin, quantum.TotalPicoseconds));

    /// <summary>
    /// The scheduler as the command line spells it, such as <c>fifo</c>, <c>rr:2ms</c> or <c>fair:slice=3ms</c>.
    /// </summary>
    public override string ToString() => Spec.Format(whole: false);
}
