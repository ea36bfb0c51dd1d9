using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The built-in engine, for one design at a time on one thread. It keeps its buffers, so once warmed up it runs design
/// after design without allocating. Each model in a project has a generated subclass whose entities are named fields.
/// </summary>
public partial class Simulator
{
    /// <summary>The factory of the generated simulator for each workload that has one.</summary>
    private static readonly ConditionalWeakTable<Workload, Func<Simulator>> GeneratedFactories = [];

    private readonly RunState _state = new();

    /// <summary>The only workload that a generated simulator accepts. A plain simulator has none.</summary>
    private readonly Workload? _generatedFor;

    /// <summary>The workload for which a plain simulator last made its entities.</summary>
    private Workload? _entitiesFor;

    private ProcessEntity[] _processes = [];
    private ChannelEntity[] _channels = [];

    /// <summary>The design of the last run, if that run finished and no other design has been loaded since.</summary>
    private Design? _finishedDesign;

    private long _makespan;

    /// <summary>A simulator for designs of any workload.</summary>
    public Simulator() { }

    /// <summary>For generated code: a simulator whose entities are those of <paramref name="workload"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Simulator(Workload workload) => _generatedFor = workload;

    /// <summary>For generated code: the entities of the workload's processes, in their order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual Span<ProcessEntity> ProcessSpan => _processes;

    /// <summary>For generated code: the entities of the workload's channels, in their order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual Span<ChannelEntity> ChannelSpan => _channels;

    /// <summary>
    /// Whether a design that suits <see cref="FifoKernel"/> runs on it. Otherwise every design runs on the general
    /// kernel, which can keep a log, and against which the faster kernel is tested.
    /// </summary>
    internal bool MayUseFifoKernel { get; init; } = true;

    /// <summary>Whether the last run was on <see cref="FifoKernel"/>.</summary>
    internal bool UsedFifoKernel => _state.ArrivalEntries is not null;

    /// <summary>The processes, with the results of the last run.</summary>
    internal ReadOnlySpan<ProcessEntity> Entities => ProcessSpan;

    /// <summary>Simulates a design.</summary>
    /// <remarks>If the design has random draws, this is its first replication. An experiment runs them all.</remarks>
    /// <returns>
    /// The makespan: the time at which the last process ends, or the length of a run with periodic tasks.
    /// </returns>
    /// <exception cref="CompDseException">The design is invalid, deadlocks or overflows the clock.</exception>
    public Duration Run(Design design) => Run(design, Script.Of(design));

    /// <summary>Reads a measure off the last run.</summary>
    public T Read<T>(Measure<T> measure)
        where T : struct
    {
        var probe = measure.Probe;
        if (probe.Modes is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{measure}' needs a run in each of its modes. Take it in an Experiment."
            );
        }

        if (probe.IsBound || probe.IsMargin)
        {
            CheckedMeasurement(probe);
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{measure}' does not come from a single run. Take it in an Experiment."
            );
        }

        if (probe.IsOfJobs || probe.IsOfDeadlines)
            return ReadOfJobs<T>(probe);

        // Ratios and times are not boxed, so that reading them allocates nothing.
        if (typeof(T) == typeof(Ratio))
            return Unsafe.BitCast<Ratio, T>(CheckedMeasurement(probe).Utilisation(probe, _makespan));
        if (typeof(T) == typeof(Duration))
            return Unsafe.BitCast<Duration, T>(CheckedMeasurement(probe).Time(probe, _makespan));
        return (T)Read(probe);
    }

    /// <summary>Notes how to create the generated simulator of a workload.</summary>
    internal static void Register(Workload workload, Func<Simulator> create) =>
        GeneratedFactories.AddOrUpdate(workload, create);

    /// <summary>Creates the generated simulator if the workload has one, and otherwise a plain simulator.</summary>
    internal static Simulator For(Workload workload) =>
        GeneratedFactories.TryGetValue(workload, out var create) ? create() : new();

    /// <summary>
    /// Simulates a design that has no tasks, topics or capacities, and records which process ran when.
    /// </summary>
    internal static RecordedRun Record(Design design)
    {
        var simulator = new Simulator { MayUseFifoKernel = false };
        simulator._state.IgnoresTrackedMeasures = true;
        simulator._state.Log = new(design.Workload.Processes.Count);
        var makespan = simulator.Run(design);
        return new(design, makespan, simulator._state, simulator._processes);
    }

    internal bool Accepts(Workload workload) => _generatedFor is null || _generatedFor == workload;

    /// <summary>Simulates a design with a script that the caller may have changed.</summary>
    internal Duration Run(Design design, Script script, int replication = 0)
    {
        _state.Replication = replication;
        Load(design, script);
        _makespan = _state.HasJobs ? RunJobs(design, script) : Replay(design, script);
        _finishedDesign = design;
        return new(_makespan);
    }

    /// <summary>Simulates the replication of a number, counted from 0.</summary>
    internal Duration RunReplication(Design design, int replication) => Run(design, Script.Of(design), replication);

    /// <summary>Reads a measure in the mode of the last run, whichever modes the probe names.</summary>
    internal object Read(Probe probe) =>
        probe.Dimension switch
        {
            _ when probe.IsOfJobs || probe.IsOfDeadlines => CheckedJobMeasurement(probe).Read(probe),
            Dimension.Time => CheckedMeasurement(probe).Time(probe, _makespan),
            Dimension.Ratio => CheckedMeasurement(probe).Utilisation(probe, _makespan),
            Dimension.Energy => CheckedMeasurement(probe).Energy(probe, _makespan),
            _ when probe.Function is not null && _finishedDesign is not null => probe.Compute(_finishedDesign),
            _ => CheckedMeasurement(probe).Cost(probe),
        };

    /// <summary>When each message of a channel left in the last run.</summary>
    internal long[] Departures(int channel)
    {
        var measurement = MeasurementOf(_finishedDesign!);
        var departures = new long[ChannelSpan[channel].Messages];
        for (var position = 0; position < departures.Length; position++)
            departures[position] = measurement.Departure(channel, position);
        return departures;
    }

    /// <summary>
    /// Throws for whatever is wrong with a design and its measures. It runs the design only if the clock could
    /// overflow.
    /// </summary>
    internal void Check(Design design, IEnumerable<Probe> probes)
    {
        var script = Script.Of(design);
        Load(design, script);

        // The other half of the clock's range is the room for the context switches of preemptions.
        var couldOverflow = LoaderOf(design, script).SerialTime() >= Picoseconds.Never / 2;
        if (couldOverflow)
            Run(design);

        foreach (var probe in probes)
        {
            var modes = probe.Modes?.Parts.Select(part => part.Mode) ?? [design.Mode];
            foreach (var mode in modes)
                MeasurementOf(design.In(mode)).Check(probe);
        }
    }

    /// <summary>Loads a design without running it, and so throws if the design is invalid.</summary>
    internal void Load(Design design) => Load(design, Script.Of(design));

    private void Load(Design design, Script script)
    {
        _finishedDesign = null;
        design.RequireWorkload();
        if (!Accepts(design.Workload))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"{GetType().FullName} was generated for another workload than this design's. Use a plain Simulator."
            );
        }

        if (_generatedFor is null && _entitiesFor != design.Workload)
            CreateEntities(design.Workload);

        LoaderOf(design, script).Load();
    }

    private long Replay(Design design, Script script)
    {
        if (MayUseFifoKernel && FifoKernel.Suits(_state))
        {
            new FifoKernel(script, _state, ProcessSpan, ChannelSpan).Run();
        }
        else
        {
            _state.Schedulers.Load(design, _state, ProcessSpan);
            new Kernel(script, _state, ProcessSpan, ChannelSpan).Run();
        }

        var makespan = 0L;
        foreach (ref var process in ProcessSpan)
            makespan = Math.Max(makespan, process.SliceEnd);
        return makespan;
    }

    private void CreateEntities(Workload workload)
    {
        _entitiesFor = workload;
        _processes = new ProcessEntity[workload.Processes.Count];
        _channels = [.. workload.Wiring.Select(ends => new ChannelEntity(ends.Source, ends.Target))];
    }

    /// <summary>The measurement of the last run, once it is certain that the probe makes sense for it.</summary>
    private Measurement CheckedMeasurement(Probe probe)
    {
        if (_finishedDesign is null)
            throw new InvalidOperationException("There is no finished run to measure. Call Run first.");

        var measurement = MeasurementOf(_finishedDesign);
        measurement.Check(probe);
        return measurement;
    }

    private Measurement MeasurementOf(Design design) =>
        new(design, Script.Of(design), _state, ProcessSpan, ChannelSpan);

    private DesignLoader LoaderOf(Design design, Script script) =>
        new(design, script, _state, ProcessSpan, ChannelSpan);
}
