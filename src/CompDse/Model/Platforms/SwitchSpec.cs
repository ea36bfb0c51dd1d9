namespace CompDse;

/// <summary>The values behind a <see cref="Switch"/>.</summary>
internal sealed record SwitchSpec(string Name)
{
    public Duration Delay { get; private init; }

    public DataRate? Bandwidth { get; private init; }

    public DelayKind Model { get; private init; }

    public Framing Framing { get; private init; }

    /// <summary>The delay in picoseconds, if the model uses it.</summary>
    public long Latency => Model == DelayKind.ConstantBandwidth ? 0 : Delay.TotalPicoseconds;

    /// <summary>The bandwidth, if the model uses it. Only the congestion model can do without knowing it.</summary>
    public DataRate? Rate =>
        Model == DelayKind.ConstantDelay
            ? null
            : Bandwidth
                ?? (
                    Model == DelayKind.Congestion
                        ? null
                        : throw new CompDseException(
                            ErrorCode.InvalidValue,
                            $"switch '{Name}' has the model {DelayRule.Names[(int)Model]}, but no bandwidth. Give it one."
                        )
                );

    public bool HasQueues => Model is DelayKind.LatencyRate or DelayKind.Ethernet;

    /// <inheritdoc cref="HostSpec.Addition"/>
    public object? Addition { get; init; }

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

    public SwitchSpec WithBandwidth(DataRate rate) =>
        rate.BitsPerSecond > 0
            ? this with
            {
                Bandwidth = rate,
            }
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"switch '{Name}' cannot have a bandwidth of {rate}. Give it at least 1 bit/s."
            );
}
