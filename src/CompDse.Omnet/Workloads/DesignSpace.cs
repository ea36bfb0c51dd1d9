namespace CompDse.Omnet;

/// <summary>
/// All of an experiment's points at once, since they share one network: it has every host, switch and link that any
/// point has, and the parameters say which are in use.
/// </summary>
internal sealed class DesignSpace
{
    /// <summary>
    /// OMNeT++ reads every point's values again for each run, so more than this is better split or run on the built-in
    /// engine.
    /// </summary>
    private const int MostPoints = 10_000;

    private readonly OrderedDictionary<string, (string Default, string?[] Values)> _parameters = [];
    private readonly Dictionary<string, string> _pool = [];
    private readonly HashSet<(int, WorkloadEvent[])> _variants = [];
    private readonly int _points;

    public DesignSpace(Experiment experiment)
    {
        _points = experiment.PointCount;
        if (_points > MostPoints)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"an OMNeT++ project holds at most {MostPoints} design points, not {_points}. Use fewer axes or values, or split it."
            );
        }

        var simulator = new Simulator();
        Workload = experiment.AtPoint(experiment.ChoicesAt(0), design => design.Workload);
        for (var point = 0; point < _points; point++)
        {
            Add(point, experiment.AtPoint(experiment.ChoicesAt(point), design =>
                {
                    simulator.Check(design, experiment.Measures.Select(measure => measure.Probe));
                    return design.Workload == Workload
                        ? design
                        : throw new CompDseException(
                            ErrorCode.NotRendered,
                            "the points of an OMNeT++ project share one workload. Make the workloads modes of one, or split the experiment."
                        );
                }));
        }
    }

    public Workload Workload { get; }

    /// <summary>By path, each process's events as some point runs them.</summary>
    public SortedDictionary<string, (int Process, WorkloadEvent[] Events)> Sequences { get; } =
        new(StringComparer.Ordinal);

    public SortedSet<string> Hosts { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Switches { get; } = new(StringComparer.Ordinal);

    /// <summary>Pairs of module names.</summary>
    public SortedSet<(string A, string B)> Links { get; } =
        new(Comparer<(string A, string B)>.Create((x, y) => string.CompareOrdinal($"{x.A} {x.B}", $"{y.A} {y.B}")));

    /// <summary>Each parameter that some point sets, with one value if all agree, or else one for each point.</summary>
    public IEnumerable<(string Key, string[] Values)> Parameters =>
        from parameter in _parameters
        let values = Array.ConvertAll(parameter.Value.Values, value => value ?? parameter.Value.Default)
        orderby parameter.Key.Contains('.', StringComparison.Ordinal)
        select (parameter.Key, values.Distinct().Count() == 1 ? values[..1] : values);

    private void Add(int point, Design design)
    {
        var topology = design.Platform.Topology;
        foreach (
            var (process, events) in design
                .Events.ByProcess.Index()
                .Where(entry => entry.Item is not null && _variants.Add((entry.Index, entry.Item)))
        )
        {
            Sequences[EventFiles.PathOf(design, process)] = (process, events!);
        }
        Hosts.UnionWith(topology.Hosts);
        Switches.UnionWith(topology.Switches);
        Links.UnionWith(topology.Links.Select(link => (Ned.HostModule(link.Host), Ned.SwitchModule(link.Switch))));
        foreach (var (a, b) in topology.Trunks.Select(trunk => (Ned.SwitchModule(trunk.A), Ned.SwitchModule(trunk.B))))
            Links.Add(string.CompareOrdinal(a, b) < 0 ? (a, b) : (b, a));

        foreach (
            var (key, value, fallback) in PointParameters
                .Of(design)
                .Where(parameter => parameter.Value != parameter.Default)
        )
        {
            if (!_parameters.ContainsKey(key))
                _parameters[key] = (fallback, new string?[_points]);

            // Most values are the same at most points; keep each once.
            _pool.TryAdd(value, value);
            _parameters[key].Values[point] = _pool[value];
        }
    }
}
