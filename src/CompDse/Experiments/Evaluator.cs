namespace CompDse.Experiments;

/// <summary>Gives the columns' values for one design after another, on one thread.</summary>
internal sealed class Evaluator
{
    private readonly Probe[] _probes;
    private readonly Mode[] _namedModes;
    private readonly bool _isSearch;
    private Simulator? _simulator;

    public Evaluator(Experiment experiment)
    {
        _probes = [.. experiment.Columns.Select(column => column.Probe)];
        _namedModes = [.. _probes.SelectMany(probe => probe.Modes?.Parts ?? []).Select(part => part.Mode).Distinct()];
        (Evaluate, _isSearch) = (ValuesOf, experiment.Plan is not null);
    }

    /// <summary>A delegate that is made once, since a point may allocate very little.</summary>
    public Func<Design, object[]> Evaluate { get; }

    private object[] ValuesOf(Design design)
    {
        // A search goes on past a queue that keeps growing, whose response times rule it out anyway.
        if (design.Queueing is not null)
            return Array.ConvertAll(_probes, (_isSearch ? Prediction.Run(design) : Prediction.Of(design)).Read);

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
