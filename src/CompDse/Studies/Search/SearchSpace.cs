using System.Numerics;

namespace CompDse;

/// <summary>
/// An experiment's axes as a search's variables. An axis without a choice has no variable, processes that are kept
/// together share one, and a host that cannot reach a process's devices is not offered. So few points break a rule.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>
    /// Finding the base design's value on an axis takes a design for each value. On an axis with more values than this,
    /// the search starts at the first.
    /// </summary>
    private const int MostValuesCompared = 2000;

    private readonly Experiment _experiment;

    /// <summary>For each axis, the choice that holds unless a variable sets another.</summary>
    private readonly int[] _defaultChoices;

    /// <summary>For each variable, the axes that it sets.</summary>
    private readonly List<AxisBinding[]> _bindings = [];

    private readonly List<int> _start = [];

    public SearchSpace(Experiment experiment, PlacementRules rules)
    {
        _experiment = experiment;
        _defaultChoices = new int[experiment.Axes.Length];
        if (experiment.Axes.All(axis => axis.IsBuiltIn))
            CheckValues(experiment);

        var startDesign = AddParameterVariables();
        AddHostVariables(startDesign, rules);
    }

    public List<SearchVariable> Variables { get; } = [];

    /// <summary>For each variable, the processes whose host it chooses, or null if it chooses something else.</summary>
    public List<ProcessGroup?> Groups { get; } = [];

    /// <summary>A new copy of the point that is nearest to the base design.</summary>
    public int[] Start => [.. _start];

    /// <summary>The choice on each axis at <see cref="Start"/>.</summary>
    public int[] StartChoices => ChoicesOf(Start);

    /// <summary>The number of points.</summary>
    public BigInteger Size
    {
        get
        {
            var size = BigInteger.One;
            foreach (var variable in Variables)
                size *= variable.Count;
            return size;
        }
    }

    /// <summary>Translates a value for each variable into a choice on each of the experiment's axes.</summary>
    public int[] ChoicesOf(int[] point)
    {
        int[] choices = [.. _defaultChoices];
        for (var variable = 0; variable < point.Length; variable++)
        {
            foreach (var binding in _bindings[variable])
                choices[binding.Axis] = binding.Choices[point[variable]];
        }

        return choices;
    }

    /// <summary>The design at a point, or null if the point's values do not go together.</summary>
    public Design? DesignOf(int[] point)
    {
        try
        {
            return _experiment.DesignAt(ChoicesOf(point));
        }
        catch (CompDseException)
        {
            return null;
        }
    }

    // No built-in axis adds a host or a switch. So a value that the base design refuses is the user's mistake, and not
    // a point for the search to skip.
    private static void CheckValues(Experiment experiment)
    {
        var variesScheduler = experiment.Axes.Any(axis => axis.Name.EndsWith(".scheduler", StringComparison.Ordinal));
        foreach (var axis in experiment.Axes)
        {
            for (var choice = 0; choice < axis.Labels.Length; choice++)
            {
                try
                {
                    axis.Apply(experiment.Base, choice);
                }
                catch (CompDseException error)
                {
                    var isAlwaysWrong = error.Problem.Code is ErrorCode.UnknownName or ErrorCode.NoCores;
                    var maySuitAnotherScheduler = variesScheduler && !isAlwaysWrong;
                    if (!maySuitAnotherScheduler)
                        throw error.Within($"at {axis.Name}={axis.Labels[choice]}");
                }
            }
        }
    }

    /// <summary>
    /// The axis's choices, in ascending order if it has one. Built-in choices with one label count once.
    /// </summary>
    private static int[] DistinctChoicesOf(Axis axis)
    {
        var choices = axis.Ranking ?? Enumerable.Range(0, axis.Labels.Length);
        return axis.IsBuiltIn ? [.. choices.DistinctBy(choice => axis.Labels[choice])] : [.. choices];
    }

    /// <summary>The index of the first choice that leaves the design as it is, or zero if none does.</summary>
    private static int FindStart(Design design, Axis axis, int[] choices)
    {
        if (choices.Length is 1 or > MostValuesCompared)
            return 0;

        var unchanged = Describe(design);
        for (var index = 0; index < choices.Length; index++)
        {
            if (TryApply(design, axis, choices[index]) is { } changed && Describe(changed) == unchanged)
                return index;
        }

        return 0;
    }

    /// <summary>
    /// A text that is equal for designs that behave alike. The settings 3 GHz and 100% can mean the same clock, so the
    /// text has the platform's cores and leaves the clock settings out.
    /// </summary>
    private static string Describe(Design design)
    {
        var withoutClocks = design;
        foreach (var host in design.Platform.Hosts)
            withoutClocks = withoutClocks.With(host.Clock, 100.Percent);
        return design.Platform + withoutClocks.Identity;
    }

    private static Design? TryApply(Design design, Axis axis, int choice)
    {
        try
        {
            return axis.Apply(design, choice);
        }
        catch (CompDseException)
        {
            return null;
        }
    }

    /// <summary>Adds a variable for each axis that does not choose a host.</summary>
    /// <returns>The base design with the start's value of each such axis.</returns>
    private Design AddParameterVariables()
    {
        var design = _experiment.Base;
        foreach (var (axisIndex, axis) in _experiment.Axes.Index())
        {
            if (axis.Places is not null)
                continue;

            var choices = DistinctChoicesOf(axis);
            var start = FindStart(design, axis, choices);
            design = TryApply(design, axis, choices[start]) ?? design;

            var variable = new SearchVariable(axis.Name, choices.Length, isOrdered: axis.Ranking is not null);
            Add(variable, [new AxisBinding(axisIndex, choices)], start, group: null);
        }

        return design;
    }

    /// <summary>Adds a variable for each group of processes whose host is varied.</summary>
    private void AddHostVariables(Design startDesign, PlacementRules rules)
    {
        var axisOfProcess = new Dictionary<int, int>();
        foreach (var (axisIndex, axis) in _experiment.Axes.Index())
        {
            if (axis.Places is { } process)
                axisOfProcess.Add(startDesign.Workload.IndexOf(process), axisIndex);
        }

        var axesByProcess = axisOfProcess.ToDictionary(entry => entry.Key, entry => _experiment.Axes[entry.Value]);
        foreach (var members in ProcessGroup.Partition(axesByProcess, _experiment.Plan!, startDesign))
        {
            var axisIndices = members.Where(axisOfProcess.ContainsKey).Select(member => axisOfProcess[member]).ToList();
            var axes = axisIndices.ConvertAll(axisIndex => _experiment.Axes[axisIndex]);
            var group = ProcessGroup.Create(members, axes, startDesign, rules);

            var variable = new SearchVariable(axes[0].Name, group.Hosts.Length, isOrdered: false);
            var bindings = axisIndices.Select(axisIndex => BindToHosts(axisIndex, group.Hosts)).ToArray();
            var start = Math.Max(0, Array.IndexOf(group.Hosts, startDesign.HostNameOf(members[0])));
            Add(variable, bindings, start, group);
        }
    }

    private AxisBinding BindToHosts(int axisIndex, string[] hosts)
    {
        var labels = _experiment.Axes[axisIndex].Labels;
        return new(axisIndex, Array.ConvertAll(hosts, host => labels.IndexOf(host)));
    }

    private void Add(SearchVariable variable, AxisBinding[] bindings, int start, ProcessGroup? group)
    {
        foreach (var binding in bindings)
            _defaultChoices[binding.Axis] = binding.Choices[0];
        if (variable.Count == 1)
            return;

        Variables.Add(variable);
        Groups.Add(group);
        _bindings.Add(bindings);
        _start.Add(start);
    }

    /// <summary>An axis that a variable sets, with the axis's choice for each of the variable's values.</summary>
    private readonly record struct AxisBinding(int Axis, int[] Choices);
}
