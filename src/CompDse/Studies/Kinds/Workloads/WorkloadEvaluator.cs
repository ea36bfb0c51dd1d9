namespace CompDse;

/// <summary>Simulates workloads: in a design's own mode, and in every other mode that a measure names.</summary>
internal sealed class WorkloadEvaluator(Experiment experiment) : IEvaluator
{
    private readonly Probe[] _probes = [.. experiment.Columns.Select(column => column.Probe)];
    private readonly Mode[] _namedModes = [.. experiment.NamedModes];
    private Simulator? _simulator;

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
        // Until all its modes have run, a measure across modes holds an array with a value for each mode.
        var values = new object[_probes.Length];
        var simulator = SimulatorFor(design);
        simulator.Run(design);
        for (var column = 0; column < values.Length; column++)
        {
            var probe = _probes[column];
            values[column] = probe.Modes is null ? simulator.Read(probe) : new object[probe.Modes.Parts.Length];
        }

        if (_namedModes.Length > 0)
            AddValuesAcrossModes(simulator, design, values);
        return values;
    }

    private Simulator SimulatorFor(Design design)
    {
        if (_simulator is null || !_simulator.Accepts(design.Workload))
            _simulator = Simulator.For(design.Workload);
        return _simulator;
    }

    private void AddValuesAcrossModes(Simulator simulator, Design design, object[] values)
    {
        ReadPartsOfMode(simulator, design.Mode, values);
        foreach (var mode in _namedModes)
        {
            if (mode == design.Mode)
                continue;

            simulator.Run(design.In(mode));
            ReadPartsOfMode(simulator, mode, values);
        }

        for (var column = 0; column < values.Length; column++)
        {
            if (_probes[column].Modes is { } modes)
                values[column] = modes.Combine((object[])values[column]);
        }
    }

    /// <summary>Fills in what the run of one mode, which has just ended, gives to the measures across modes.</summary>
    private void ReadPartsOfMode(Simulator simulator, Mode mode, object[] values)
    {
        for (var column = 0; column < values.Length; column++)
        {
            var parts = _probes[column].Modes?.Parts ?? [];
            for (var part = 0; part < parts.Length; part++)
            {
                if (parts[part].Mode == mode)
                    ((object[])values[column])[part] = simulator.Read(_probes[column]);
            }
        }
    }
}
