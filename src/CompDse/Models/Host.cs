using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A computer: its cores and its scheduler. The <c>With…</c> methods describe a host before it is added to a platform.
/// From then on it is known by its name, and changed through its parameters, such as <see cref="Cores"/>.
/// </summary>
public sealed class Host
{
    internal Host(HostSpec spec) => Spec = spec;

    /// <summary>The name, unique among a platform's hosts.</summary>
    public string Name => Spec.Name;

    /// <summary>The number of cores. Fewer drops the slowest; more adds copies of the slowest.</summary>
    public Parameter<int> Cores => Parameter<int>("cores", (host, count) => host.WithCoreCount(count));

    /// <summary>The frequency of all cores.</summary>
    public Parameter<Clock> Clock => Parameter<Clock>("clock", (host, clock) => host.WithCores(host.Cores.Select(clock.ApplyTo)));

    /// <summary>The scheduler.</summary>
    public Parameter<Scheduler> Scheduler => Parameter<Scheduler>("scheduler", (host, scheduler) => host with { Scheduler = scheduler });

    /// <summary>The time that a message takes between two processes on this host.</summary>
    public Parameter<Duration> LocalDelay => Parameter<Duration>("local-delay", (host, delay) => host.WithLocalDelay(delay));

    /// <summary>The share of the makespan that the cores are busy, averaged over the cores.</summary>
    public Measure<Ratio> Utilisation => new(MeasureKind.Utilisation, host: Name);

    /// <summary>Stands for the one switch that this host is linked to, in whichever design it is used.</summary>
    public Switch Switch => Switch.Of(this);

    internal HostSpec Spec { get; }

    /// <summary>A host with no cores yet, the <c>fifo</c> scheduler and no local delay.</summary>
    public static Host Named(string name) => new(new HostSpec(Names.Checked(name, "host")));

    /// <summary>This host with <paramref name="count"/> equal cores.</summary>
    public Host WithCores(int count, Frequency frequency) => new(Spec.WithCores(Enumerable.Repeat(frequency, Limits.CheckedCores(count, Name))));

    /// <summary>This host with one core for each frequency.</summary>
    public Host WithCores(params IEnumerable<Frequency> frequencies) => new(Spec.WithCores(frequencies));

    /// <summary>This host with another scheduler.</summary>
    public Host WithScheduler(Scheduler scheduler) => new(Spec with { Scheduler = scheduler });

    /// <summary>This host with a delay for messages between its own processes.</summary>
    public Host WithLocalDelay(Duration delay) => new(Spec.WithLocalDelay(delay));

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private Parameter<T> Parameter<T>(string property, Func<HostSpec, T, HostSpec> change) =>
        new($"{Name}.{property}", (design, value) => design.On(design.Platform.Change(this, host => change(host, value))));
}

/// <summary>The values behind a <see cref="Host"/>. The cores are ordered fastest first, which is the order in which they are handed out.</summary>
internal sealed record HostSpec(string Name)
{
    public ImmutableArray<Frequency> Cores { get; private init; } = [];

    public Scheduler Scheduler { get; init; } = Scheduler.Fifo;

    public Duration LocalDelay { get; private init; }

    public ImmutableArray<string> Addresses { get; init; } = [];

    public HostSpec WithCores(IEnumerable<Frequency> frequencies)
    {
        ImmutableArray<Frequency> cores = [.. frequencies.OrderByDescending(frequency => frequency.Hertz)];
        Limits.CheckedCores(cores.Length, Name);
        return cores[^1].Hertz > 0
            ? this with { Cores = cores }
            : throw new CompDseException(ErrorCode.InvalidValue, $"a core of host '{Name}' cannot run at {cores[^1]}. Give it at least 1 Hz.");
    }

    public HostSpec WithCoreCount(int count) =>
        WithCores(Enumerable.Range(0, Limits.CheckedCores(count, Name)).Select(core => Cores[Math.Min(core, Cores.Length - 1)]));

    public HostSpec WithLocalDelay(Duration delay) => this with { LocalDelay = delay.NotNegative($"the local delay of host '{Name}'") };

    /// <summary>The cores as runs of equal frequency.</summary>
    public IEnumerable<(int Count, Frequency Frequency)> CoreGroups() => Cores.GroupBy(core => core).Select(group => (group.Count(), group.Key));
}
