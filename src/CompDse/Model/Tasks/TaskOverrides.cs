namespace CompDse;

/// <summary>
/// The parameters of one task that a design has set. The others keep their declared values, which may differ by mode.
/// </summary>
internal sealed record TaskOverrides
{
    public static TaskOverrides None { get; } = new();

    public long? Period { get; init; }

    public long? Offset { get; init; }

    public long? Jitter { get; init; }

    public long? Deadline { get; init; }

    public int? ActivationLimit { get; init; }

    public Communication? Communication { get; init; }

    public bool? IsPreemptive { get; init; }

    public TaskSettings ApplyTo(in TaskSettings declared) =>
        new()
        {
            Period = Period ?? declared.Period,
            Offset = Offset ?? declared.Offset,
            Jitter = Jitter ?? declared.Jitter,
            GivenDeadline = Deadline ?? declared.GivenDeadline,
            ActivationLimit = ActivationLimit ?? declared.ActivationLimit,
            Communication = Communication ?? declared.Communication,
            IsPreemptive = IsPreemptive ?? declared.IsPreemptive,
        };
}
