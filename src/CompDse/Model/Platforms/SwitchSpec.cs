namespace CompDse;

/// <summary>The values behind a <see cref="Switch"/>.</summary>
internal sealed record SwitchSpec(string Name)
{
    public Duration Delay { get; private init; }

    public DataRate? Bandwidth { get; private init; }

    public DelayKind Model { get; private init; }

    public Framing Framing { get; private init; }

    /// <summary>The delay in picoseconds, or zero if the model does not use it.</summary>
    public long Latency => Model.UsesLatency ? Delay.TotalPicoseconds : 0;

    /// <summary>The bandwidth, or null if the model does not use it or allows it to be unknown.</summary>
    public DataRate? Rate
    {
        get
        {
            if (!Model.UsesRate)
                return null;

            if (Bandwidth is null && !Model.AllowsUnknownRate)
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"switch '{Name}' has the model {Model.Name}, but no bandwidth. Give it one."
                );
            }

            return Bandwidth;
        }
    }

    /// <summary>Whether messages wait for each other at this switch.</summary>
    public bool HasQueues => Model.HasSharedServer || Model.SendsFrames;

    /// <inheritdoc cref="HostSpec.AddedAs"/>
    public object? AddedAs { get; init; }

    public SwitchSpec WithDelay(Duration delay) =>
        this with
        {
            Delay = delay.NotNegative($"the delay of switch '{Name}'"),
        };

    public SwitchSpec WithModel(DelayRule rule) =>
        this with
        {
            Model = rule.Kind,
            Delay = rule.Latency ?? Delay,
            Bandwidth = rule.Rate ?? Bandwidth,
            Framing = rule.Framing,
        };

    public SwitchSpec WithBandwidth(DataRate rate)
    {
        if (rate.BitsPerSecond <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"switch '{Name}' cannot have a bandwidth of {rate}. Give it at least 1 bit/s."
            );
        }

        return this with
        {
            Bandwidth = rate,
        };
    }
}
