namespace CompDse;

/// <summary>
/// A computer: its cores and its scheduler. The <c>With…</c> methods describe a host before it is added to a platform.
/// From then on it is known by its name, and changed through its parameters, such as <see cref="Cores"/>.
/// </summary>
public sealed record Host
{
    internal Host(HostSpec spec, Host? basis = null)
    {
        Spec = spec;
        Basis = basis;
    }

    /// <summary>The name, unique among a platform's hosts.</summary>
    public string Name => Spec.Name;

    /// <summary>The frequency of each core, fastest first.</summary>
    public IReadOnlyList<Frequency> CoreFrequencies => Spec.Cores;

    /// <summary>The number of cores. Fewer drops the slowest; more adds copies of the slowest.</summary>
    public Parameter<int> Cores =>
        Parameter<int>("cores", (host, count) => host.Tuned(Limits.CheckedCores(count, Name), host.Clock));

    /// <summary>The frequency of all cores, or a percentage of those with which the host was added.</summary>
    public Parameter<Clock> Clock => Parameter<Clock>("clock", (host, clock) => host.Tuned(host.Cores.Length, clock));

    /// <summary>
    /// The scheduler, with its default settings. Only <see cref="Scheduler.Fair"/> on a host that has it leaves those
    /// as they are.
    /// </summary>
    public Parameter<Scheduler> Scheduler => Parameter<Scheduler>("scheduler", Rescheduled, overlaps: true);

    /// <summary>
    /// Under <c>fair</c>, how long a process may run before others are considered. Under <c>rr</c>, the quantum.
    /// </summary>
    public Parameter<Duration> Slice =>
        Tuning<Duration>("slice", (spec, time) => spec with { Slice = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, the time between the checks that end slices and even out the cores' queues.
    /// </summary>
    public Parameter<Duration> Tick =>
        Tuning<Duration>("tick", (spec, time) => spec with { Tick = time.TotalPicoseconds });

    /// <summary>Under <c>fair</c>, the time of one tick, from which the others follow.</summary>
    public Parameter<Duration> TickPhase =>
        Tuning<Duration>("phase", (spec, time) => spec with { Phase = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, how much expected work a waking process puts up with on its last core before it looks for
    /// another.
    /// </summary>
    public Parameter<Duration> Packing =>
        Tuning<Duration>("pack", (spec, time) => spec with { Packing = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, whether a core that falls idle takes a waiting process from another at once, and not only at
    /// a tick.
    /// </summary>
    public Parameter<bool> PullsWhenIdle => Tuning<bool>("pull", (spec, pulls) => spec with { PullsWhenIdle = pulls });

    /// <summary>The time that an idle core needs before it runs a process.</summary>
    public Parameter<Duration> WakeLatency =>
        Tuning<Duration>("wake", (spec, time) => spec with { WakeLatency = time.TotalPicoseconds });

    /// <summary>How late every timer is.</summary>
    public Parameter<Duration> TimerLatency =>
        Tuning<Duration>("timer", (spec, time) => spec with { TimerLatency = time.TotalPicoseconds });

    /// <summary>
    /// The time that a core loses when it changes to another process. Traced cycles include that of the traced system
    /// already.
    /// </summary>
    public Parameter<Duration> ContextSwitch =>
        Parameter<Duration>("context-switch", (host, time) => host.WithContextSwitch(time));

    /// <summary>The time that a message takes between two processes on this host.</summary>
    public Parameter<Duration> LocalDelay =>
        Parameter<Duration>("local-delay", (host, delay) => host.WithLocalDelay(delay));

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
    public Host WithCores(int count, Frequency frequency) =>
        new(Spec.WithCores(Enumerable.Repeat(frequency, Limits.CheckedCores(count, Name))), this);

    /// <summary>This host with one core for each frequency.</summary>
    public Host WithCores(params IEnumerable<Frequency> frequencies) => new(Spec.WithCores(frequencies), this);

    /// <summary>This host with another scheduler.</summary>
    public Host WithScheduler(Scheduler scheduler) => new(Spec with { Scheduler = scheduler }, this);

    /// <summary>This host with a delay for messages between its own processes.</summary>
    public Host WithLocalDelay(Duration delay) => new(Spec.WithLocalDelay(delay), this);

    /// <summary>This host with a cost for each change of a core to another process.</summary>
    public Host WithContextSwitch(Duration time) => new(Spec.WithContextSwitch(time), this);

    /// <summary>Whether both have one name.</summary>
    public bool Equals(Host? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private static HostSpec Rescheduled(HostSpec host, Scheduler scheduler) =>
        ReferenceEquals(scheduler, CompDse.Scheduler.Fair) && host.Scheduler.Kind == SchedulerKind.Fair
            ? host
            : host with
            {
                Scheduler = scheduler,
            };

    private Parameter<T> Tuning<T>(string property, Func<SchedulerSpec, T, SchedulerSpec> change) =>
        Parameter<T>(property, (host, value) => host with { Scheduler = new(change(host.Scheduler.Spec, value)) });

    private Parameter<T> Parameter<T>(string property, Func<HostSpec, T, HostSpec> change, bool overlaps = false) =>
        new($"{Name}.{property}", (design, value) => design.On(design.Platform.Change(this, change, value)))
        {
            Overlaps = overlaps,
        };
}
