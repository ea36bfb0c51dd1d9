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

    /// <summary>
    /// The time that every message takes whatever its size. Depending on the model, that is the congestion delay, the
    /// latency or the switching delay.
    /// </summary>
    public Parameter<Duration> Delay => SwitchParameter<Duration>("delay", (spec, delay) => spec.WithDelay(delay));

    /// <summary>The rate at which the switch passes a message on.</summary>
    public Parameter<DataRate> Bandwidth =>
        SwitchParameter<DataRate>("bandwidth", (spec, rate) => spec.WithBandwidth(rate));

    /// <summary>
    /// How the switch delays messages. The model's latency and rate become the switch's <see cref="Delay"/> and
    /// <see cref="Bandwidth"/>.
    /// </summary>
    public Parameter<DelayModel> Model =>
        SwitchParameter<DelayModel>("model", (spec, model) => spec.WithModel(RuleOf(model)));

    internal SwitchSpec Spec { get; }

    /// <summary>The host whose switch this object stands for, if it came from <see cref="Host.Switch"/>.</summary>
    internal Host? OfHost { get; private init; }

    /// <summary>The switch from which a <c>With…</c> method made this one.</summary>
    internal Switch? Basis { get; }

    /// <summary>Returns a switch with no delay and an unknown bandwidth, which adds no delay either.</summary>
    public static Switch Named(string name) => new(new SwitchSpec(Names.Checked(name, "switch")));

    /// <summary>Returns this switch with a congestion delay.</summary>
    public Switch WithDelay(Duration delay) => new(DeclaredSpec().WithDelay(delay), basis: this);

    /// <summary>Returns this switch with a bandwidth.</summary>
    public Switch WithBandwidth(DataRate bandwidth) => new(DeclaredSpec().WithBandwidth(bandwidth), basis: this);

    /// <summary>Returns this switch with a delay model.</summary>
    public Switch WithModel(DelayModel model) => new(DeclaredSpec().WithModel(RuleOf(model)), basis: this);

    /// <summary>Whether the two switches have the same name.</summary>
    public bool Equals(Switch? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    /// <summary>
    /// Whether giving <paramref name="model"/> to a parameter such as <c>rack.model</c> also sets the parameter
    /// <paramref name="other"/>, such as <c>rack.delay</c>.
    /// </summary>
    internal static bool Overrides(string parameter, DelayModel model, string other)
    {
        // A parameter's name ends in its property, just as a file's name ends in its extension.
        var setsDelay = model.Latency is not null && other == Path.ChangeExtension(parameter, "delay");
        var setsBandwidth = model.Rate is not null && other == Path.ChangeExtension(parameter, "bandwidth");
        return setsDelay || setsBandwidth;
    }

    /// <summary>Returns an object that stands for whichever switch a host is linked to.</summary>
    internal static Switch Of(Host host) => new(new SwitchSpec($"{host.Name}.switch")) { OfHost = host };

    /// <summary>The values that were declared. An object that only stands for a host's switch has none.</summary>
    internal SwitchSpec DeclaredSpec()
    {
        if (OfHost is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Name}' stands for a switch that a design has already. "
                    + "Change it with design.With(host.Switch.Delay, ...) or declare a new one with Switch.Named."
            );
        }

        return Spec;
    }

    private static DelayRule RuleOf(DelayModel model)
    {
        if (model.Rule is null)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a switch cannot have the model '{model}', which has a topology of its own. "
                    + "Give each of the design's switches DelayModel.Ethernet(rate)."
            );
        }

        return model.Rule;
    }

    private Parameter<T> SwitchParameter<T>(string property, Func<SwitchSpec, T, SwitchSpec> change)
    {
        // A switch can also be named through a host, so a parameter with another name may set the same value.
        return new Parameter<T>($"{Name}.{property}", Apply) { Overlaps = true };

        Design Apply(Design design, T value) => design.On(design.Platform.Change(this, spec => change(spec, value)));
    }
}
