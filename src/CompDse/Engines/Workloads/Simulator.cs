using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The built-in engine, for one design at a time on one thread. It keeps its buffers, so once warmed up it runs design
/// after design without allocating. Each model in a project has a generated subclass whose entities are named fields.
/// </summary>
public class Simulator
{
    private static readonly ConditionalWeakTable<Workload, Func<Simulator>> Generated = [];

    private readonly RunState _state = new();
    private readonly Workload? _compiledFor;
    private Workload? _wiredFor;
    private ProcessEntity[] _processes = [];
    private ChannelEntity[] _channels = [];
    private Design? _finished;
    private long _makespan;

    /// <summary>A simulator for designs of any workload.</summary>
    public Simulator() { }

    /// <summary>For generated code: a simulator whose entities are those of <paramref name="workload"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Simulator(Workload workload) => _compiledFor = workload;

    /// <summary>For generated code: the entities of the workload's processes, in their order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual Span<ProcessEntity> ProcessSpan => _processes;

    /// <summary>For generated code: the entities of the workload's channels, in their order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual Span<ChannelEntity> ChannelSpan => _channels;

    /// <summary>Simulates a design.</summary>
    /// <returns>The makespan: the time at which the last process ends.</returns>
    /// <exception cref="CompDseException">The design is invalid, deadlocks or overflows the clock.</exception>
    public Duration Run(Design design) => Run(design, Script.Of(design));

    /// <summary>Reads a measure off the last run.</summary>
    public T Read<T>(Measure<T> measure)
        where T : struct
    {
        if (measure.Probe.Modes is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{measure}' needs a run in each of its modes. Take it in an Experiment."
            );
        }

        // Times and shares are not boxed, as reading them allocates nothing.
        return typeof(T) == typeof(Ratio)
                ? Unsafe.BitCast<Ratio, T>(Finished(measure.Probe).Utilisation(measure.Probe, _makespan))
            : typeof(T) == typeof(Duration)
                ? Unsafe.BitCast<Duration, T>(Finished(measure.Probe).Time(measure.Probe, _makespan))
            : (T)Read(measure.Probe);
    }

    /// <summary>The value in the mode of the last run, whichever modes the probe names.</summary>
    internal object Read(Probe probe) =>
        probe.Dimension switch
        {
            Dimension.Time => Finished(probe).Time(probe, _makespan),
            Dimension.Ratio => Finished(probe).Utilisation(probe, _makespan),
            Dimension.Energy => Finished(probe).Energy(probe, _makespan),
            _ when probe.Function is not null && _finished is { } design => probe.Compute(design),
            _ => Finished(probe).Cost(probe),
        };

    /// <summary>Simulates a design and keeps who ran when.</summary>
    internal static RecordedRun Record(Design design)
    {
        var simulator = new Simulator { MaySpecialise = false };
        simulator._state.Log = new(design.Workload.Processes.Count);
        return new(design, simulator.Run(design), simulator._state, simulator._processes);
    }

    internal Duration Run(Design design, Script script)
    {
        Load(design, script);
        if (MaySpecialise && FifoKernel.Suits(_state))
            new FifoKernel(script, _state, ProcessSpan, ChannelSpan).Run();
        else
            new Kernel(script, _state, ProcessSpan, ChannelSpan).Run();

        _makespan = 0;
        foreach (ref var process in ProcessSpan)
            _makespan = Math.Max(_makespan, process.SliceEnd);
        _finished = design;
        return new(_makespan);
    }

    /// <summary>When each message of a channel left in the last run.</summary>
    internal long[] Departures(int channel) =>
        [
            .. Enumerable
                .Range(0, ChannelSpan[channel].Messages)
                .Select(n => MeasurementOf(_finished!).Departure(channel, n)),
        ];

    internal static void Register(Workload workload, Func<Simulator> create) => Generated.AddOrUpdate(workload, create);

    /// <summary>The generated simulator if the workload has one, or else a general one.</summary>
    internal static Simulator For(Workload workload) =>
        Generated.TryGetValue(workload, out var create) ? create() : new();

    internal bool Accepts(Workload workload) => _compiledFor is null || _compiledFor == workload;

    /// <summary>Off, every design runs on the general kernel, against which the special one is tested.</summary>
    internal bool MaySpecialise { get; init; } = true;

    internal bool HasSpecialised => _state.Entries is not null;

    internal ReadOnlySpan<ProcessEntity> Entities => ProcessSpan;

    /// <summary>
    /// Throws for whatever is wrong with a design and its measures. It runs the design only if the clock could
    /// overflow.
    /// </summary>
    internal void Check(Design design, IEnumerable<Probe> probes)
    {
        var script = Script.Of(design);
        Load(design, script);
        if (new DesignLoader(design, script, _state, ProcessSpan, ChannelSpan).SerialTime() >= Picoseconds.Never / 2)
            Run(design);
        foreach (var probe in probes)
        {
            foreach (var mode in probe.Modes?.Parts.Select(part => part.Mode) ?? [design.Mode])
                MeasurementOf(design.In(mode)).Check(probe);
        }
    }

    /// <summary>Throws if the design is invalid.</summary>
    internal void Load(Design design) => Load(design, Script.Of(design));

    private Measurement Finished(Probe probe)
    {
        var measurement = MeasurementOf(
            _finished ?? throw new InvalidOperationException("There is no finished run to measure. Call Run first.")
        );
        measurement.Check(probe);
        return measurement;
    }

    private Measurement MeasurementOf(Design design) =>
        new(design, Script.Of(design), _state, ProcessSpan, ChannelSpan);

    private void Load(Design design, Script script)
    {
        _finished = null;
        design.RequireWorkload();
        if (!Accepts(design.Workload))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"{GetType().FullName} was generated for another workload than this design's. Use a plain Simulator."
            );
        }

        if (_compiledFor is null && _wiredFor != design.Workload)
        {
            _wiredFor = design.Workload;
            _processes = new ProcessEntity[_wiredFor.Processes.Count];
            _channels = [.. _wiredFor.Wiring.Select(ends => new ChannelEntity(ends.Source, ends.Target))];
        }

        new DesignLoader(design, script, _state, ProcessSpan, ChannelSpan).Load();
    }
}
