namespace CompDse;

internal enum SchedulerKind
{
    Fifo,
    RoundRobin,
    Priority,
    Fair,
}

/// <summary>
/// A scheduler and its settings, with times in picoseconds, and their spelling on the command line and in model files.
/// </summary>
/// <param name="Kind">Which scheduler it is.</param>
/// <param name="Slice">The quantum of <c>rr</c>, or the slice of <c>fair</c>.</param>
internal sealed record SchedulerSpec(SchedulerKind Kind, long Slice = 0)
{
    private const long Microsecond = 1_000_000;

    private static readonly string[] Keys = ["slice", "tick", "phase", "pack", "pull", "wake", "timer"];

    /// <summary>Linux on two cores at 250 Hz. docs/execution.md explains the settings.</summary>
    public static SchedulerSpec Fair { get; } =
        new(SchedulerKind.Fair, 1400 * Microsecond) { Tick = 4000 * Microsecond, Packing = 700 * Microsecond };

    public long Tick { get; init; }

    /// <summary>The time of one tick, from which the others follow.</summary>
    public long Phase { get; init; }

    public long Packing { get; init; }

    public bool PullsWhenIdle { get; init; }

    public long WakeLatency { get; init; }

    public long TimerLatency { get; init; }

    public string Name =>
        Kind switch
        {
            SchedulerKind.Fifo => "fifo",
            SchedulerKind.RoundRobin => "rr",
            SchedulerKind.Priority => "priority",
            _ => "fair",
        };

    /// <summary>
    /// Reads <c>fifo</c>, <c>rr:2ms</c> or <c>fair:slice=3ms:wake=5us</c>. What is not given stays as in
    /// <paramref name="present"/> if that is of the same kind.
    /// </summary>
    public static SchedulerSpec Parse(string text, SchedulerSpec? present = null)
    {
        var parts = text.Split(':');
        var spec = parts switch
        {
            ["fifo", ..] => new SchedulerSpec(SchedulerKind.Fifo),
            ["priority", ..] => new(SchedulerKind.Priority),
            ["fair", ..] => Fair,
            ["rr", var quantum, ..] => new(SchedulerKind.RoundRobin, UnitScale.Time.Parse(quantum)),
            ["rr"] => throw new CompDseException(
                ErrorCode.InvalidValue,
                "the scheduler 'rr' needs a quantum. Write it as in rr:2ms."
            ),
            [var setting, ..] when setting.Contains('=') => throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{setting}' is a setting, not a scheduler. Join settings with ':', as in fair:slice=3ms:tick=1ms."
            ),
            _ => throw Spelling.Unknown(
                "scheduler",
                parts[0],
                ["fifo", "rr", "priority", "fair"],
                "Choose fifo, rr:QUANTUM, priority or fair."
            ),
        };
        if (
            parts.Skip(1).GroupBy(part => part.Split('=')[0]).FirstOrDefault(same => same.Count() > 1)?.Key is
            { } repeated
        )
        {
            throw new CompDseException(ErrorCode.InvalidValue, $"'{repeated}' is set twice in '{text}'. Keep one.");
        }

        var start = spec.Kind == SchedulerKind.Fair && present?.Kind == spec.Kind ? present : spec;
        return parts
            .Skip(spec.Kind == SchedulerKind.RoundRobin ? 2 : 1)
            .Aggregate(start, (next, setting) => next.With(setting.Split('=')))
            .Checked();
    }

    /// <summary>Below a microsecond, a run is all context switches and does not end in any useful time.</summary>
    public SchedulerSpec Checked()
    {
        var isFair = Kind == SchedulerKind.Fair;
        var hasSettingsOfFair =
            Tick != 0
            || Phase != 0
            || Packing != 0
            || PullsWhenIdle
            || (Slice != 0 && Kind != SchedulerKind.RoundRobin);
        var problem =
            !isFair && hasSettingsOfFair
                ? $"'{Name}' has only the settings 'wake' and 'timer'. Choose 'fair' for the others"
            : (Slice < Microsecond && (isFair || Kind == SchedulerKind.RoundRobin)) || (isFair && Tick < Microsecond)
                ? "a quantum, slice or tick is too short. Give at least 1 us"
            : Math.Min(Math.Min(Phase, Packing), Math.Min(WakeLatency, TimerLatency)) < 0
                ? "a time is negative. Give zero or more"
            : null;
        return problem is null ? this : throw new CompDseException(ErrorCode.InvalidValue, $"{problem}.");
    }

    /// <param name="whole">Whether to spell out the settings of <c>fair</c> that have their default values too.</param>
    public string Format(bool whole)
    {
        var isFair = Kind == SchedulerKind.Fair;
        string?[] parts =
        [
            Name,
            Kind == SchedulerKind.RoundRobin ? UnitScale.Time.Format(Slice) : null,
            isFair && (whole || Slice != Fair.Slice) ? $"slice={UnitScale.Time.Format(Slice)}" : null,
            isFair && (whole || Tick != Fair.Tick) ? $"tick={UnitScale.Time.Format(Tick)}" : null,
            Phase != 0 ? $"phase={UnitScale.Time.Format(Phase)}" : null,
            isFair && (whole || Packing != Fair.Packing) ? $"pack={UnitScale.Time.Format(Packing)}" : null,
            isFair && (whole || PullsWhenIdle != Fair.PullsWhenIdle) ? $"pull={(PullsWhenIdle ? "yes" : "no")}" : null,
            WakeLatency != 0 ? $"wake={UnitScale.Time.Format(WakeLatency)}" : null,
            TimerLatency != 0 ? $"timer={UnitScale.Time.Format(TimerLatency)}" : null,
        ];
        return string.Join(":", parts.OfType<string>());
    }

    private SchedulerSpec With(string[] setting) =>
        setting switch
        {
            ["slice", var time] => this with { Slice = UnitScale.Time.Parse(time) },
            ["tick", var time] => this with { Tick = UnitScale.Time.Parse(time) },
            ["phase", var time] => this with { Phase = UnitScale.Time.Parse(time) },
            ["pack", var time] => this with { Packing = UnitScale.Time.Parse(time) },
            ["pull", "yes" or "no"] => this with { PullsWhenIdle = setting[1] == "yes" },
            ["pull", var other] => throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'pull' is '{other}'. Write yes or no."
            ),
            ["wake", var time] => this with { WakeLatency = UnitScale.Time.Parse(time) },
            ["timer", var time] => this with { TimerLatency = UnitScale.Time.Parse(time) },
            _ => throw Spelling.Unknown(
                "scheduler setting",
                string.Join("=", setting),
                Keys,
                "Write it as in fair:slice=3ms:pull=yes."
            ),
        };
}
