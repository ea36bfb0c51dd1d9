namespace CompDse;

internal enum SchedulerKind
{
    Fifo,
    RoundRobin,
    Priority,
}

/// <summary>The spelling of schedulers on the command line and in model files.</summary>
internal static class SchedulerText
{
    // Below this a run is all context switches, and does not end in any useful time.
    private const long ShortestQuantum = 1_000_000;

    public static (SchedulerKind Kind, long Quantum) Parse(string text) => text switch
    {
        "fifo" => (SchedulerKind.Fifo, 0),
        "priority" => (SchedulerKind.Priority, 0),
        "rr" => throw new CompDseException(ErrorCode.InvalidValue, "the scheduler 'rr' needs a quantum. Write it as in rr:2ms."),
        ['r', 'r', ':', .. var quantum] => (SchedulerKind.RoundRobin, CheckedQuantum(UnitScale.Time.Parse(quantum))),
        _ => throw Spelling.Unknown("scheduler", text, ["fifo", "rr", "priority"], "Choose fifo, rr:QUANTUM or priority."),
    };

    public static string Format(SchedulerKind kind, long quantum) =>
        kind == SchedulerKind.RoundRobin ? $"rr:{UnitScale.Time.Format(quantum)}" : Name(kind);

    public static string Name(SchedulerKind kind) => kind switch
    {
        SchedulerKind.Fifo => "fifo",
        SchedulerKind.RoundRobin => "rr",
        _ => "priority",
    };

    public static long CheckedQuantum(long picoseconds) => picoseconds >= ShortestQuantum
        ? picoseconds
        : throw new CompDseException(
            ErrorCode.InvalidValue, $"a quantum of {UnitScale.Time.Format(picoseconds, " ")} is too short. Give at least 1 us.");
}
