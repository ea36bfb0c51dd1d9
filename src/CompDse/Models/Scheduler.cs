namespace CompDse;

/// <summary>How a host shares its cores among the processes that are ready.</summary>
public sealed record Scheduler
{
    internal Scheduler(SchedulerKind kind, Duration quantum = default) => (Kind, Quantum) = (kind, quantum);

    /// <summary>One ready queue. A process keeps its core until it has to wait or ends.</summary>
    public static Scheduler Fifo { get; } = new(SchedulerKind.Fifo);

    /// <summary>Preemptive fixed priority, as on VxWorks. Set priorities with <see cref="Process.Priority"/>.</summary>
    public static Scheduler Priority { get; } = new(SchedulerKind.Priority);

    internal SchedulerKind Kind { get; }

    internal Duration Quantum { get; }

    /// <summary>As <see cref="Fifo"/>, but a process also goes to the back of the queue after <paramref name="quantum"/> on a core.</summary>
    public static Scheduler RoundRobin(Duration quantum) =>
        new(SchedulerKind.RoundRobin, new(SchedulerText.CheckedQuantum(quantum.TotalPicoseconds)));

    /// <summary>The scheduler as the command line spells it: <c>fifo</c>, <c>rr:2ms</c> or <c>priority</c>.</summary>
    public override string ToString() => SchedulerText.Format(Kind, Quantum.TotalPicoseconds);

    internal static Scheduler Parse(string text)
    {
        var (kind, quantum) = SchedulerText.Parse(text);
        return new(kind, new(quantum));
    }
}
