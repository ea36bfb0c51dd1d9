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

    /// <summary>
    /// The number of cores. A lower number drops the slowest cores, and a higher number adds copies of the slowest.
    /// </summary>
    public Parameter<int> Cores =>
        HostParameter<int>("cores", (host, count) => host.WithCoresAt(Limits.CheckedCores(count, Name), host.Clock));

    /// <summary>The frequency of all cores, or a percentage of the frequencies with which the host was added.</summary>
    public Parameter<Clock> Clock =>
        HostParameter<Clock>("clock", (host, clock) => host.WithCoresAt(host.Cores.Length, clock));

    /// <summary>
    /// The scheduler. Setting it also resets the scheduler's settings to their defaults, except that a host that is
    /// already fair keeps its settings when it is given <see cref="Scheduler.Fair"/>.
    /// </summary>
    public Parameter<Scheduler> Scheduler => HostParameter<Scheduler>("scheduler", ChangeScheduler, overlaps: true);

    /// <summary>
    /// Under <c>fair</c>, how long a process may run before others are considered. Under <c>rr</c>, the quantum.
    /// </summary>
    public Parameter<Duration> Slice =>
        SchedulerParameter<Duration>("slice", (spec, time) => spec with { Slice = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, the time between the checks that end slices and even out the cores' queues.
    /// </summary>
    public Parameter<Duration> Tick =>
        SchedulerParameter<Duration>("tick", (spec, time) => spec with { Tick = time.TotalPicoseconds });

    /// <summary>Under <c>fair</c>, the instant of one tick. The other ticks are whole periods away from it.</summary>
    public Parameter<Duration> TickPhase =>
        SchedulerParameter<Duration>("phase", (spec, time) => spec with { Phase = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, how much expected work a waking process accepts on its last core before it looks for another
    /// core.
    /// </summary>
    public Parameter<Duration> Packing =>
        SchedulerParameter<Duration>("pack", (spec, time) => spec with { Packing = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, whether a core that falls idle takes a waiting process from another core at once, and not
    /// only at a tick.
    /// </summary>
    public Parameter<bool> PullsWhenIdle =>
        SchedulerParameter<bool>("pull", (spec, pulls) => spec with { PullsWhenIdle = pulls });

    /// <summary>
    /// Under <c>fair</c>, the time after it has run in which a core that falls idle does not take a process.
    /// </summary>
    public Parameter<Duration> HotTime =>
        SchedulerParameter<Duration>("hot", (spec, time) => spec with { HotTime = time.TotalPicoseconds });

    /// <summary>
    /// Under <c>fair</c>, whether a process stays on its last core if the message that wakes it was written there.
    /// </summary>
    public Parameter<bool> WakesInSync =>
        SchedulerParameter<bool>("sync", (spec, stays) => spec with { WakesInSync = stays });

    /// <summary>
    /// Under <c>fair</c>, whether a process keeps the positive lag that it gains while it sleeps in its queue.
    /// </summary>
    public Parameter<bool> KeepsLag => SchedulerParameter<bool>("lag", (spec, keeps) => spec with { KeepsLag = keeps });

    /// <summary>The time that an idle core needs before it runs a process.</summary>
    public Parameter<Duration> WakeLatency =>
        SchedulerParameter<Duration>("wake", (spec, time) => spec with { WakeLatency = time.TotalPicoseconds });

    /// <summary>The time by which every timer expires late.</summary>
    public Parameter<Duration> TimerLatency =>
        SchedulerParameter<Duration>("timer", (spec, time) => spec with { TimerLatency = time.TotalPicoseconds });

    /// <summary>
    /// The running time that the writer and the reader of a message each lose if it wakes the reader on another core.
    /// </summary>
    public Parameter<Duration> RemoteWakeCost =>
        SchedulerParameter<Duration>("remote", (spec, time) => spec with { RemoteWakeCost = time.TotalPicoseconds });

    /// <summary>
    /// The time that a core loses when it changes to another process. Traced cycles already include the context
    /// switches of the traced system.
    /// </summary>
    public Parameter<Duration> ContextSwitch =>
        HostParameter<Duration>("context-switch", (host, time) => host.WithContextSwitch(time));

    /// <summary>The time that a message takes between two processes on this host.</summary>
    public Parameter<Duration> LocalDelay =>
        HostParameter<Duration>("local-delay", (host, delay) => host.WithLocalDelay(delay));

    /// <summary>The share of the makespan that the cores are busy, averaged over the cores.</summary>
    public Measure<Ratio> Utilisation => new(MeasureKind.Utilisation, subject: Name);

    /// <summary>Stands for the one switch that this host is linked to, in whichever design it is used.</summary>
    public Switch Switch => Switch.Of(this);

    internal HostSpec Spec { get; }

    /// <summary>The host from which a <c>With…</c> method made this one.</summary>
    internal Host? Basis { get; }

    /// <summary>Returns a host with no cores yet, the <c>fifo</c> scheduler and no local delay.</summary>
    public static Host Named(string name) => new(new HostSpec(Names.Checked(name, "host")));

    /// <summary>Returns this host with <paramref name="count"/> equal cores.</summary>
    public Host WithCores(int count, Frequency frequency) =>
        WithCores(Enumerable.Repeat(frequency, Limits.CheckedCores(count, Name)));

    /// <summary>Returns this host with one core for each frequency, beside any cores that have a kind.</summary>
    public Host WithCores(params IEnumerable<Frequency> frequencies) => new(Spec.WithCores(frequencies), basis: this);

    /// <summary>
    /// Returns this host with <paramref name="count"/> cores of a kind, beside its cores of other kinds. A task's
    /// <see cref="Work"/> may differ by kind.
    /// </summary>
    public Host WithCores(int count, Frequency frequency, string kind) =>
        new(
            Spec.WithCores(
                Enumerable.Repeat(frequency, Limits.CheckedCores(count, Name)),
                Names.Checked(kind, "kind of core")
            ),
            basis: this
        );

    /// <summary>
    /// Returns this host with one more accelerator, such as a GPU. It runs only the work that tasks hand to its kind
    /// with <see cref="RealTimeTask.Offload"/>. The host's clock, utilisation, cost and energy are those of its
    /// cores.
    /// </summary>
    public Host WithAccelerator(string kind, Frequency frequency) =>
        new(Spec.WithAccelerator(new(Names.Checked(kind, "accelerator"), frequency)), basis: this);

    /// <summary>Returns this host with another scheduler.</summary>
    public Host WithScheduler(Scheduler scheduler) => new(Spec with { Scheduler = scheduler }, basis: this);

    /// <summary>Returns this host with a delay for messages between its own processes.</summary>
    public Host WithLocalDelay(Duration delay) => new(Spec.WithLocalDelay(delay), basis: this);

    /// <summary>Returns this host with a cost for each change of a core to another process.</summary>
    public Host WithContextSwitch(Duration time) => new(Spec.WithContextSwitch(time), basis: this);

    /// <summary>Whether the two hosts have the same name.</summary>
    public bool Equals(Host? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    private static HostSpec ChangeScheduler(HostSpec host, Scheduler scheduler)
    {
        var isPlainFair = ReferenceEquals(scheduler, CompDse.Scheduler.Fair);
        if (isPlainFair && host.Scheduler.Kind == SchedulerKind.Fair)
            return host;

        return host with
        {
            Scheduler = scheduler,
        };
    }

    private Parameter<T> SchedulerParameter<T>(string property, Func<SchedulerSpec, T, SchedulerSpec> change)
    {
        return HostParameter<T>(property, ChangeHost);

        HostSpec ChangeHost(HostSpec host, T value)
        {
            var settings = change(host.Scheduler.Spec, value);
            return host with { Scheduler = new Scheduler(settings) };
        }
    }

    private Parameter<T> HostParameter<T>(string property, Func<HostSpec, T, HostSpec> change, bool overlaps = false)
    {
        return new Parameter<T>($"{Name}.{property}", Apply) { Overlaps = overlaps };

        Design Apply(Design design, T value) => design.On(design.Platform.Change(this, change, value));
    }
}
