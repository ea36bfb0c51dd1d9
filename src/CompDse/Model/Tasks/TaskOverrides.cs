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

    /// <summary>
    /// These overrides without those that repeat what every version of the task declares. Equal designs then have equal
    /// overrides, by which a search finds its start.
    /// </summary>
    public TaskOverrides WithoutRepeats(List<TaskSpec> versions)
    {
        return new()
        {
            Period = Unless(Period, declared => declared.Period),
            Offset = Unless(Offset, declared => declared.Offset),
            Jitter = Unless(Jitter, declared => declared.Jitter),
            Deadline = Unless(Deadline, declared => declared.GivenDeadline),
            ActivationLimit = Unless(ActivationLimit, declared => declared.ActivationLimit),
            Communication = Unless(Communication, declared => declared.Communication),
            IsPreemptive = Unless(IsPreemptive, declared => declared.IsPreemptive),
        };

        T? Unless<T>(T? value, Func<TaskSettings, T?> declaredValue)
            where T : struct => versions.TrueForAll(task => Equals(declaredValue(task.Settings), value)) ? null : value;
    }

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
