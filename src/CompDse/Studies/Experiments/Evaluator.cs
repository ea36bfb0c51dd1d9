namespace CompDse;

/// <summary>Gives the columns' values for one design after another, on one thread.</summary>
internal sealed class Evaluator
{
    private readonly Experiment _experiment;
    private readonly Probe[] _probes;
    private readonly Mode[] _namedModes;
    private Simulator? _simulator;

    public Evaluator(Experiment experiment)
    {
        _experiment = experiment;
        _probes = [.. experiment.Columns.Select(column => column.Probe)];
        _namedModes = [.. experiment.NamedModes];
        Evaluate = ValuesOf;
    }

    /// <summary>A delegate that is made once, since a point may allocate very little.</summary>
    public Func<Design, object[]> Evaluate { get; }

    private object[] ValuesOf(Design design)
    {
        if (design.Queueing is not null)
            return Predict(design);

        if (_simulator is null || !_simulator.Accepts(design.Workload))
            _simulator = Simulator.For(design.Workload);

        var values = new object[_probes.Length];
        Take(design, values, isOwnMode: true);
        foreach (var mode in _namedModes)
        {
            if (mode != design.Mode)
                Take(design.In(mode), values, isOwnMode: false);
        }

        for (var at = 0; at < values.Length; at++)
            values[at] = _probes[at].Modes?.Combine((object[])values[at]) ?? values[at];
        return values;
    }

    private object[] Predict(Design design)
    {
        try
        {
            return Array.ConvertAll(_probes, Prediction.Of(design).Read);
        }
        catch (CompDseException e) when (e.Problem.Code == ErrorCode.Overload)
        {
            return Unstable.ValuesOf(_experiment, e.Problem);
        }
    }

    // Until all its modes have run, a measure across modes holds an array with a value for each.
    private void Take(Design design, object[] values, bool isOwnMode)
    {
        _simulator!.Run(design);
        for (var at = 0; at < values.Length; at++)
        {
            var parts = _probes[at].Modes?.Parts ?? [];
            if (isOwnMode)
                values[at] = parts.IsEmpty ? _simulator.Read(_probes[at]) : new object[parts.Length];
            for (var part = 0; part < parts.Length; part++)
            {
                if (parts[part].Mode == design.Mode)
                    ((object[])values[at])[part] = _simulator.Read(_probes[at]);
            }
        }
    }
}
