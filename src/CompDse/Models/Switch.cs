namespace CompDse;

/// <summary>
/// A network switch. It holds every message for its delay plus the message's size over its bandwidth. The <c>With…</c> methods
/// describe a switch before it is added to a platform. From then on it is known by its name, and changed through its parameters.
/// </summary>
public sealed record Switch
{
    internal Switch(SwitchSpec spec, Switch? basis = null) => (Spec, Basis) = (spec, basis);

    /// <summary>The name, unique among a platform's switches. A derived switch is named by its subnet.</summary>
    public string Name => Spec.Name;

    /// <summary>The congestion delay, the same for every message.</summary>
    public Parameter<Duration> Delay => Parameter<Duration>("delay", (spec, delay) => spec.WithDelay(delay));

    /// <summary>The bandwidth.</summary>
    public Parameter<DataRate> Bandwidth => Parameter<DataRate>("bandwidth", (spec, rate) => spec.WithBandwidth(rate));

    internal SwitchSpec Spec { get; }

    /// <summary>Set if this only stands for a host's switch.</summary>
    internal Host? OfHost { get; private init; }

    /// <summary>The switch from which a <c>With…</c> method made this one.</summary>
    internal Switch? Basis { get; }

    /// <summary>A switch with no delay and an unknown bandwidth, which adds no delay either.</summary>
    public static Switch Named(string name) => new(new SwitchSpec(Names.Checked(name, "switch")));

    /// <summary>This switch with a congestion delay.</summary>
    public Switch WithDelay(Duration delay) => new(Declared.WithDelay(delay), this);

    /// <summary>This switch with a bandwidth.</summary>
    public Switch WithBandwidth(DataRate bandwidth) => new(Declared.WithBandwidth(bandwidth), this);

    /// <summary>Whether both have one name.</summary>
    public bool Equals(Switch? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static Switch Of(Host host) => new(new SwitchSpec($"{host.Name}.switch")) { OfHost = host };

    internal SwitchSpec Declared => OfHost is null
        ? Spec
        : throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{Name}' stands for a switch that a design has already. "
            + "Change it with design.With(host.Switch.Delay, ...) or declare a new one with Switch.Named.");

    private Parameter<T> Parameter<T>(string property, Func<SwitchSpec, T, SwitchSpec> change) =>
        new($"{Name}.{property}", (design, value) => design.On(design.Platform.Change(this, spec => change(spec, value))));
}

/// <summary>The values behind a <see cref="Switch"/>.</summary>
internal sealed record SwitchSpec(string Name)
{
    public Duration Delay { get; private init; }

    public DataRate? Bandwidth { get; private init; }

    /// <inheritdoc cref="HostSpec.Addition"/>
    public object? Addition { get; init; }

    public SwitchSpec WithDelay(Duration delay) => this with { Delay = delay.NotNegative($"the delay of switch '{Name}'") };

    public SwitchSpec WithBandwidth(DataRate rate) => rate.BitsPerSecond > 0
        ? this with { Bandwidth = rate }
        : throw new CompDseException(ErrorCode.InvalidValue, $"switch '{Name}' cannot have a bandwidth of {rate}. Give it at least 1 bit/s.");
}
