namespace CompDse;

/// <summary>
/// A network switch. Unless it has another <see cref="Model"/>, it holds every message for its delay plus the message's
/// size over its bandwidth. The <c>With…</c> methods describe a switch before it is added to a platform. From then on
/// it is known by its name, and changed through its parameters.
/// </summary>
public sealed record Switch
{
    internal Switch(SwitchSpec spec, Switch? basis = null)
    {
        Spec = spec;
        Basis = basis;
    }

    /// <summary>The name, unique among a platform's switches. A derived switch is named by its subnet.</summary>
    public string Name => Spec.Name;

    /// <summary>The congestion delay, the same for every message; or its model's latency or switching delay.</summary>
    public Parameter<Duration> Delay => Parameter<Duration>("delay", (spec, delay) => spec.WithDelay(delay));

    /// <summary>The bandwidth.</summary>
    public Parameter<DataRate> Bandwidth => Parameter<DataRate>("bandwidth", (spec, rate) => spec.WithBandwidth(rate));

    /// <summary>
    /// How it delays messages. The model's latency and rate become its <see cref="Delay"/> and <see cref="Bandwidth"/>.
    /// </summary>
    public Parameter<DelayModel> Model =>
        Parameter<DelayModel>("model", (spec, model) => spec.WithModel(RuleOf(model)));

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

    /// <summary>This switch with a delay model.</summary>
    public Switch WithModel(DelayModel model) => new(Declared.WithModel(RuleOf(model)), this);

    /// <summary>Whether both have one name.</summary>
    public bool Equals(Switch? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Whether a model, as the value of one parameter, sets what another names.</summary>
    internal static bool Overrides(string parameter, DelayModel model, string other) =>
        (model.Latency is not null && other == Path.ChangeExtension(parameter, "delay"))
        || (model.Rate is not null && other == Path.ChangeExtension(parameter, "bandwidth"));

    internal static Switch Of(Host host) => new(new SwitchSpec($"{host.Name}.switch")) { OfHost = host };

    internal SwitchSpec Declared =>
        OfHost is null
            ? Spec
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Name}' stands for a switch that a design has already. "
                    + "Change it with design.With(host.Switch.Delay, ...) or declare a new one with Switch.Named."
            );

    private static DelayRule RuleOf(DelayModel model) =>
        model.Rule
        ?? throw new CompDseException(
            ErrorCode.InvalidValue,
            $"a switch cannot have the model '{model}', which has a topology of its own. Give each of the design's switches DelayModel.Ethernet(rate)."
        );

    // A host's switch has a second name, under which another parameter may set the same value.
    private Parameter<T> Parameter<T>(string property, Func<SwitchSpec, T, SwitchSpec> change) =>
        new($"{Name}.{property}", (design, value) =>
            design.On(design.Platform.Change(this, spec => change(spec, value)))
        )
        {
            Overlaps = true,
        };
}
