using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A design point: a workload in one mode, a platform, a mapping and an environment. It may instead be of a queueing
/// network or of a flow set. It is immutable and every method returns a new design, so one can be the base of many.
/// </summary>
public sealed partial class Design
{
    /// <summary>The workload of every design whose model is of another kind.</summary>
    private static readonly Workload NoWorkload = new([], [], [], ["default"], (_, _) => new([]));

    private readonly State _state;

    internal Design(Workload workload, Platform platform)
    {
        var unmapped = ImmutableList.CreateRange(new string?[workload.Processes.Count]);
        _state = new(workload, platform)
        {
            Mappings = [.. Enumerable.Repeat(unmapped, workload.Modes.Count)],
            Processes = [.. workload.Processes.Select(process => ProcessSettings.Of(process, workload))],
            DelayFactors = [.. workload.Endpoints.Select(_ => 1.0)],
        };
    }

    private Design(State state) => _state = state;

    /// <summary>The mode to simulate, as something to set or vary.</summary>
    public static Parameter<Mode> OperationMode { get; } = new("mode", (design, mode) => design.In(mode));

    /// <summary>The delays (Δ) of all endpoints as a share of those in the workload.</summary>
    public static Parameter<Ratio> EnvironmentDelays { get; } =
        new("environment.delays", (design, share) => design.ScaleAllDelays(share)) { Overlaps = true };

    /// <summary>
    /// The time at which the last process ends, as something to minimise, limit or require. With tasks, it is the
    /// length of the run.
    /// </summary>
    public static Measure<Duration> Makespan { get; } = new(MeasureKind.Makespan);

    /// <summary>The workload.</summary>
    public Workload Workload => _state.Workload;

    /// <summary>The platform.</summary>
    public Platform Platform => _state.Platform;

    /// <summary>The mode that is simulated.</summary>
    public Mode Mode => Workload.Modes[ModeIndex];

    internal ModelDeclaration Declaration => _state.Declaration;

    internal int ModeIndex => _state.Mode;

    /// <summary>The picoseconds for which tasks run, or null if the design and the trace both leave it open.</summary>
    internal long? GivenOrTracedDuration => Timing.RunDuration ?? Workload.TracedDuration(ModeIndex);

    /// <summary>The events as this design runs them.</summary>
    internal ModeEvents Events => Workload.EventsOf(ModeIndex).Relaxed(Relaxed, Workload);

    internal RelaxedProcesses Relaxed => _state.Relaxed;

    /// <summary>A measure that follows from a design without simulating it, such as a cost of your own.</summary>
    public static Measure<double> Computed(string name, Func<Design, double> function) =>
        new(new Probe(MeasureKind.Computed, Subject: Names.Checked(name, "measure")) { Function = function });

    /// <summary>This design in another mode.</summary>
    public Design In(Mode mode) => new(_state with { Mode = Workload.IndexOf(mode) });

    /// <summary>This design on another platform. Processes stay mapped to the hosts of the same names.</summary>
    public Design On(Platform platform) => new(_state with { Platform = platform });

    /// <summary>This design with one parameter set, as in <c>With(Line.Hosts.Main.Cores, 4)</c>.</summary>
    public Design With<T>(Parameter<T> parameter, T value) => parameter.Apply(this, value);

    /// <summary>
    /// Maps a process to a host, in <paramref name="mode"/> or else in every mode. A traced process takes its threads
    /// along, except those that are mapped by themselves, whether before or afterwards.
    /// </summary>
    public Design Map(Process process, Host to, Mode? mode = null)
    {
        var index = Workload.IndexOf(process);
        Platform.Resolve(to);
        return ModeIndices(mode).Aggregate(this, (design, modeIndex) => design.MapIn(modeIndex, index, to.Name));
    }

    /// <summary>Maps every process to one host, in <paramref name="mode"/> or else in every mode.</summary>
    public Design MapAll(Host to, Mode? mode = null)
    {
        Platform.Resolve(to);
        return ModeIndices(mode).Aggregate(this, (design, modeIndex) => design.MapAllIn(modeIndex, to.Name));
    }

    /// <summary>The host of a process in this design's mode, or null if it has none.</summary>
    public Host? HostOf(Process process)
    {
        var name = HostNameOf(Workload.IndexOf(process));
        if (name is null || !Platform.Topology.TryFindHost(name, out _))
            return null;
        return Platform.Host(name);
    }

    /// <inheritdoc cref="Platform.Add(Host, Switch?)"/>
    public Design Add(Host host, Switch? on = null) => On(Platform.Add(host, on));

    /// <inheritdoc cref="Platform.Add(Switch, Switch?)"/>
    public Design Add(Switch @switch, Switch? on = null) => On(Platform.Add(@switch, on));

    /// <inheritdoc cref="Platform.Link(Host, Switch)"/>
    public Design Link(Host host, Switch to) => On(Platform.Link(host, to));

    /// <inheritdoc cref="Platform.Link(Switch, Switch, Duration)"/>
    public Design Link(Switch @switch, Switch to, Duration delay = default) => On(Platform.Link(@switch, to, delay));

    /// <summary>
    /// Removes a host and its links. Its processes must be mapped elsewhere before the design is run.
    /// </summary>
    public Design Remove(Host host) => On(Platform.Remove(host));

    /// <inheritdoc cref="Platform.Remove(Switch)"/>
    public Design Remove(Switch @switch) => On(Platform.Remove(@switch));

    /// <summary>The declaration of this design's model, which must be of a certain kind.</summary>
    /// <param name="user">What needs that kind, for the error.</param>
    /// <param name="kindName">The <see cref="ModelDeclaration.Description"/> of that kind.</param>
    internal T Declared<T>(string user, string kindName)
        where T : ModelDeclaration => Declaration as T ?? throw OfAnotherKind(user, kindName);

    /// <summary>Throws unless the design has processes that a simulator can follow.</summary>
    internal void RequireWorkload()
    {
        if (Declaration is not WorkloadDeclaration)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"this design is of {Declaration.Description}, which has no processes to follow. "
                    + $"Use {Declaration.EntryPoint}."
            );
        }
    }

    internal Design With(ModelDeclaration declaration) => new(_state with { Declaration = declaration });

    /// <summary>Whether a relaxed order has changed the process's events.</summary>
    internal bool IsRelaxed(int process) =>
        Events.ByProcess[process] != Workload.EventsOf(ModeIndex).ByProcess[process];

    internal string? HostNameOf(int process) => _state.Mappings[ModeIndex][process];

    internal string? HostNameIn(int mode, int process) => _state.Mappings[mode][process];

    /// <summary>The hosts that have a process in some mode.</summary>
    internal IEnumerable<HostSpec> HostsInUse() =>
        Platform.HostSpecs.Where(host => _state.Mappings.Any(mapping => mapping.Contains(host.Name)));

    internal ProcessSettings SettingsOf(int process) => _state.Processes[process];

    internal double DelayFactorOf(int endpoint) => _state.DelayFactors[endpoint];

    internal Design Change(Process process, Func<ProcessSettings, ProcessSettings> change)
    {
        var index = Workload.IndexOf(process);
        var changed = change(SettingsOf(index));
        return new(_state with { Processes = _state.Processes.SetItem(index, changed) });
    }

    internal Design Order(Process process, ReadOrder order) =>
        new(_state with { Relaxed = Relaxed.With(Workload.IndexOf(process), order) });

    internal Design ScaleDelays(Endpoint endpoint, Ratio share)
    {
        var index = Workload.IndexOf(endpoint);
        var factor = share.AsFactor($"the delays of '{endpoint}'");
        return new(_state with { DelayFactors = _state.DelayFactors.SetItem(index, factor) });
    }

    private static Design WithoutWorkload(ModelDeclaration declaration) =>
        new Design(NoWorkload, Platform.Empty).With(declaration);

    private static void RequireRange(Parameter<int> parameter, int value, int least, int most)
    {
        if (value < least || value > most)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{parameter}' cannot be {value}. Give {least} to {most}."
            );
        }
    }

    private CompDseException OfAnotherKind(string user, string kindName) =>
        new(
            ErrorCode.InvalidValue,
            $"{user} is for {kindName}, but this design is of {Declaration.Description}. Leave it out."
        );

    private Design ScaleAllDelays(Ratio share)
    {
        var design = this;
        foreach (var endpoint in Workload.Endpoints)
            design = design.ScaleDelays(endpoint, share);
        return design;
    }

    // The lists are trees, so that a design which differs in one process shares the rest with its base.
    private sealed record State(Workload Workload, Platform Platform)
    {
        public int Mode { get; init; }

        /// <summary>For each mode and process, the name of the process's host, or null if it has none.</summary>
        public required ImmutableArray<ImmutableList<string?>> Mappings { get; init; }

        /// <summary>The threads that have been mapped by themselves, and so no longer follow their process.</summary>
        public ImmutableHashSet<(int Mode, string Thread)> MappedAlone { get; init; } = [];

        public required ImmutableList<ProcessSettings> Processes { get; init; }

        /// <summary>For each endpoint, the factor by which its delays are scaled.</summary>
        public required ImmutableList<double> DelayFactors { get; init; }

        public RelaxedProcesses Relaxed { get; init; } = RelaxedProcesses.None;

        public ModelDeclaration Declaration { get; init; } = WorkloadDeclaration.Instance;

        public TimingSettings Timing { get; init; } = TimingSettings.None;

        public int Replications { get; init; } = UsualReplications;

        public int Seed { get; init; } = UsualSeed;
    }
}
