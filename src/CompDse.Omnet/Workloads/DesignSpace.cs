namespace CompDse.Omnet;

/// <summary>
/// All of an experiment's points at once, since they share one NED network. That network has every host, switch and
/// link that any point has, and the parameters say which of them are in use.
/// </summary>
internal sealed class DesignSpace
{
    /// <summary>
    /// OMNeT++ reads every point's values again for each run, so a larger experiment is better split, or run on the
    /// built-in engine.
    /// </summary>
    private const int MostPoints = 10_000;

    /// <summary>The most replications of all points together.</summary>
    private const int MostRuns = 20_000;

    private readonly OrderedDictionary<string, PointValues> _valuesByKey = [];

    /// <summary>Most values are the same at most points, so each text is kept only once.</summary>
    private readonly Dictionary<string, string> _sharedTexts = [];

    private readonly HashSet<(int Mode, int Process, bool IsRelaxed)> _seenSequences = [];
    private readonly int _pointCount;

    public DesignSpace(Experiment experiment)
    {
        _pointCount = experiment.PointCount;
        if (_pointCount > MostPoints)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"an OMNeT++ project holds at most {MostPoints} design points, not {_pointCount}. "
                    + "Use fewer axes or values, or split it."
            );
        }

        var simulator = new Simulator();
        var probes = experiment.Measures.Select(measure => measure.Probe);
        Workload = experiment.AtPoint(experiment.ChoicesAt(0), design => design.Workload);
        Chains = new(Workload, probes);
        for (var point = 0; point < _pointCount; point++)
        {
            var choices = experiment.ChoicesAt(point);
            var design = experiment.AtPoint(choices, design => Check(design, simulator, probes));
            AddSequences(design);
            AddTopology(design.Platform.Topology);
            AddParameters(point, PointParameters.Of(design));
            AddParameters(point, TaskParameters.OfChains(design, Chains));
            if (!Workload.TaskSet.IsEmpty)
                AddTasks(point, design, simulator);
            RunCounts.Add(CountRuns(experiment, design));
        }

        CheckRunCounts();
    }

    public Workload Workload { get; }

    public ChainModules Chains { get; }

    /// <summary>The number of replications of each point, or 0 for a point that is overloaded.</summary>
    public List<int> RunCounts { get; } = [];

    /// <summary>The graph of each mode that some point runs, if the workload has tasks or topics.</summary>
    public List<TaskGraph> TaskGraphs { get; } = [];

    /// <summary>Every sequence of events that some point runs, by the path of its file.</summary>
    public SortedDictionary<string, EventSequence> Sequences { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Hosts { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Switches { get; } = new(StringComparer.Ordinal);

    public SortedSet<ModuleLink> Links { get; } = new(Comparer<ModuleLink>.Create(CompareLinks));

    /// <summary>
    /// Each parameter that some point sets. The network's own parameters come before those of its modules, whose keys
    /// have a dot.
    /// </summary>
    public IEnumerable<IniParameter> Parameters =>
        _valuesByKey
            .Select(entry => new IniParameter(entry.Key, entry.Value.Condense()))
            .OrderBy(parameter => parameter.Key.Contains('.', StringComparison.Ordinal));

    private static int CompareLinks(ModuleLink first, ModuleLink second) =>
        string.CompareOrdinal($"{first.A} {first.B}", $"{second.A} {second.B}");

    /// <summary>An overloaded point gets no run. If it is the only point, its overload is an error.</summary>
    private static int CountRuns(Experiment experiment, Design design)
    {
        if (design.Kind.OverloadOf(design) is not { } overload)
            return design.ReplicationCount;

        return experiment.HasOnePoint ? throw new CompDseException(overload.Problem) : 0;
    }

    private void CheckRunCounts()
    {
        var total = RunCounts.Sum();
        if (total == 0)
            throw OmnetProject.AllPointsUnstable();
        if (total > MostRuns)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"an OMNeT++ project holds at most {MostRuns} runs, not {total}. "
                    + "Use fewer points or replications, or split it."
            );
        }
    }

    /// <summary>Returns the design if a project can run it, and throws otherwise.</summary>
    private Design Check(Design design, Simulator simulator, IEnumerable<Probe> probes)
    {
        simulator.Check(design, probes);
        if (design.Workload != Workload)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                "the points of an OMNeT++ project share one workload. "
                    + "Make the workloads modes of one, or split the experiment."
            );
        }

        return design;
    }

    private void AddSequences(Design design)
    {
        foreach (var (process, events) in design.Events.ByProcess.Index())
        {
            var isReplayed = events is not null && (Workload.TaskSet.IsEmpty || design.TaskGraph.IsReplayed[process]);
            if (isReplayed && _seenSequences.Add((design.ModeIndex, process, design.IsRelaxed(process))))
                Sequences[EventFiles.PathOf(design, process)] = new(process, events!);
        }
    }

    private void AddTasks(int point, Design design, Simulator simulator)
    {
        if (!TaskGraphs.Contains(design.TaskGraph))
            TaskGraphs.Add(design.TaskGraph);

        // The check may have run the design, and a run moves its own end.
        simulator.Load(design);
        AddParameters(point, TaskParameters.Of(design, simulator.Jobs));
    }

    private void AddTopology(Topology topology)
    {
        Hosts.UnionWith(topology.Hosts);
        Switches.UnionWith(topology.Switches);
        foreach (var link in topology.Links)
            Links.Add(new(Ned.HostModule(link.Host), Ned.SwitchModule(link.Switch)));

        // Two points may name the ends of one trunk in either order.
        foreach (var trunk in topology.Trunks)
        {
            var a = Ned.SwitchModule(trunk.A);
            var b = Ned.SwitchModule(trunk.B);
            Links.Add(string.CompareOrdinal(a, b) < 0 ? new(a, b) : new(b, a));
        }
    }

    private void AddParameters(int point, IEnumerable<NedParameter> parameters)
    {
        foreach (var (key, value, defaultValue) in parameters)
        {
            if (value == defaultValue)
                continue;

            if (!_valuesByKey.ContainsKey(key))
                _valuesByKey[key] = new(defaultValue, new string?[_pointCount]);

            _sharedTexts.TryAdd(value, value);
            _valuesByKey[key].ByPoint[point] = _sharedTexts[value];
        }
    }

    /// <summary>The events of one process, which is given by its index in the workload.</summary>
    internal readonly record struct EventSequence(int Process, WorkloadEvent[] Events);

    /// <summary>A link between two modules, which are given by their names.</summary>
    internal readonly record struct ModuleLink(string A, string B);

    /// <summary>A parameter with one value if all points agree, or else with one value for each point.</summary>
    internal sealed record IniParameter(string Key, string[] Values);

    /// <summary>The values of one parameter. A point that does not set it has null, and takes the default.</summary>
    private sealed record PointValues(string Default, string?[] ByPoint)
    {
        public string[] Condense()
        {
            var values = Array.ConvertAll(ByPoint, value => value ?? Default);
            var allAgree = Array.TrueForAll(values, value => value == values[0]);
            return allAgree ? values[..1] : values;
        }
    }
}
