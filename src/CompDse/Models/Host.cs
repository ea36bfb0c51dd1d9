namespace CompDse;

/// <summary>
/// A computer: its cores and its scheduler. The <c>With…</c> methods describe a host before it is added to a platform.
/// From then on it is known by its name, and changed through its parameters, such as <see cref="Cores"/>.
/// </summary>
public sealed record Host
{
    internal Host(HostSpec spec, Host? basis = null) => (Spec, Basis) = (spec, basis);

    /// <summary>The name, unique among a platform's hosts.</summary>
    public string Name => Spec.Name;

    /// <summary>The frequency of each core, fastest first.</summary>
    public IReadOnlyList<Frequency> CoreFrequencies => Spec.Cores;

    /// <summary>The number of cores. Fewer drops the slowest; more adds copies of the slowest.</summary>
    public Parameter<int> Cores => Parameter<int>("cores", (host, count) => host.Tuned(Limits.CheckedCores(count, Name), host.Clock));

    /// <summary>The frequency of all cores, or a percentage of those with which the host was added.</summary>
    public Parameter<Clock> Clock => Parameter<Clock>("clock", (host, clock) => host.Tuned(host.Cores.Length, clock));

    /// <summary>The scheduler.</summary>
    public Parameter<Scheduler> Scheduler => Parameter<Scheduler>("scheduler", (host, scheduler) => host with { Scheduler = scheduler });

    /// <summary>The time that a message takes between two processes on this host.</summary>
    public Parameter<Duration> LocalDelay => Parameter<Duration>("local-delay", (host, delay) => host.WithLocalDelay(delay));

    /// <summary>The share of the makespan that the cores are busy, averaged over the cores.</summary>
    public Measure<Ratio> Utilisation => new(MeasureKind.Utilisation, host: Name);

    /// <summary>Stands for the one switch that this host is linked to, in whichever design it is used.</summary>
    public Switch Switch => Switch.Of(this);

    internal HostSpec Spec { get; }

    /// <summary>The host from which a <c>With…</c> method made this one.</summary>
    internal Host? Basis { get; }

    /// <summary>A host with no cores yet, the <c>fifo</c> scheduler and no local delay.</summary>
    public static Host Named(string name) => new(new HostSpec(Names.Checked(name, "host")));

    /// <summary>This host with <paramref name="count"/> equal cores.</summary>
    public Host WithCores(int count, Frequency frequency) => new(Spec.WithCores(Enumerable.Repeat(frequency, Limits.CheckedCores(count, Name))), this);

    /// <summary>This host with one core for each frequency.</summary>
    public Host WithCores(params IEnumerable<Frequency> frequencies) => new(Spec.WithCores(frequencies), this);

    /// <summary>This host with another scheduler.</summary>
    public Host WithScheduler(Scheduler scheduler) => new(Spec with { Scheduler = scheduler }, this);

    /// <summary>This host with a delay for messages between its own processes.</summary>
    public Host WithLocalDelay(Duration delay) => new(Spec.WithLocalDelay(delay), this);

    /// <summary>Whether both have one name.</summary>
    public bool Equals(Host? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private Parameter<T> Parameter<T>(string property, Func<HostSpec, T, HostSpec> change) =>
        new($"{Name}.{property}", (design, value) => design.On(design.Platform.Change(this, host => change(host, value))));
}
