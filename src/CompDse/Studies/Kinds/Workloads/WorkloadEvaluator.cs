namespace CompDse;

/// <summary>Simulates workloads: in a design's own mode, and in every other mode that a measure names.</summary>
internal sealed class WorkloadEvaluator(Probe[] probes) : IEvaluator
{
    private readonly Probe[] _probes = probes;
    private readonly Mode[] _namedModes =
    [
        .. probes.SelectMany(probe => probe.Modes?.Parts ?? []).Select(part => part.Mode).Distinct(),
    ];
    private Simulator? _simulator;
    private RunSampler? _sampler;

    public WorkloadEvaluator(Experiment experiment)
        : this([.. experiment.Columns.Select(column => column.Probe)]) { }

    public void CheckDesign(Design design)
    {
        var simulator = SimulatorFor(design);
        simulator.Load(design);
        foreach (var mode in _namedModes.Except([design.Mode]))
            simulator.Load(design.In(mode));
    }

    public void CheckMeasures(Design design) => SimulatorFor(design).Check(design, _probes);

    public object[] Evaluate(Design design)
    {
        if (!design.Workload.TaskSet.IsEmpty)
        {
            // A design that is invalid is reported as such, even if it is overloaded too.
            CheckMeasures(design);
            if (design.Kind.OverloadOf(design) is { } overload)
                throw new CompDseException(overload.Problem);
        }

        // A user's axis may have replaced the base design, which tracked these measures already.
        foreach (var probe in _probes)
            design = design.Tracking(probe);

        var values = ValuesInMode(design, isOwnMode: true);
        if (_namedModes.Length > 0)
            AddValuesAcrossModes(design, values);
        return values;
    }

    public PointSamples? SampleRuns(Design design)
    {
        var others = OtherRun.Of(design, _namedModes);
        if (others.Count == 0)
            return null;

        _sampler ??= RunSampler.For(this, _probes);
        return _sampler.Sample(design, others);
    }

    private Simulator SimulatorFor(Design design)
    {
        if (_simulator is null || !_simulator.Accepts(design.Workload))
            _simulator = Simulator.For(design.Workload);
        return _simulator;
    }

    /// <summary>Runs a design in its mode. The columns that do not need that mode are left null.</summary>
    private object[] ValuesInMode(Design design, bool isOwnMode)
    {
        var values = ValuesOfReplication(design, isOwnMode, replication: 0);
        if (design.Workload.TaskSet.IsEmpty)
            return values;

        List<object[]> replications = [values];
        for (var replication = 1; replication < design.ReplicationCount; replication++)
            replications.Add(ValuesOfReplication(design, isOwnMode, replication));

        BoundMeasures? bounds = null;
        var combined = new object[values.Length];
        foreach (var (column, probe) in _probes.Index())
        {
            if (!IsTakenIn(probe, design.Mode, isOwnMode))
                continue;

            var samples = probe.IsBound ? [(bounds ??= new(design)).Read(probe)] : ColumnOf(replications, column);
            combined[column] = ReplicatedValue.Of(probe, samples);
        }

        return combined;
    }

    private object[] ValuesOfReplication(Design design, bool isOwnMode, int replication)
    {
        var simulator = SimulatorFor(design);
        simulator.RunReplication(design, replication);
        var values = new object[_probes.Length];
        for (var column = 0; column < values.Length; column++)
        {
            // Reading a bound off a run checks the measure, and so refuses it for a workload without tasks.
            var probe = _probes[column];
            var comesFromRun = !probe.IsBound || design.Workload.TaskSet.IsEmpty;
            if (comesFromRun && IsTakenIn(probe, design.Mode, isOwnMode))
                values[column] = simulator.Read(probe);
        }

        return values;
    }

    private static List<object> ColumnOf(List<object[]> replications, int column) =>
        replications.ConvertAll(values => values[column]);

    private static bool IsTakenIn(Probe probe, Mode mode, bool isOwnMode) => probe.Modes?.Includes(mode) ?? isOwnMode;

    private void AddValuesAcrossModes(Design design, object[] values)
    {
        var valuesByMode = new Dictionary<Mode, object[]> { [design.Mode] = [.. values] };
        foreach (var mode in _namedModes.Except([design.Mode]))
        {
            var inMode = design.In(mode);
            if (design.Kind.OverloadOf(inMode) is { } overload)
                throw new CompDseException(overload.Problem).Within($"in mode '{mode}'");

            valuesByMode[mode] = ValuesInMode(inMode, isOwnMode: false);
        }

        foreach (var (column, probe) in _probes.Index())
        {
            if (probe.Modes is { } modes)
                values[column] = modes.Combine([.. modes.Parts.Select(part => valuesByMode[part.Mode][column])]);
        }
    }
}
