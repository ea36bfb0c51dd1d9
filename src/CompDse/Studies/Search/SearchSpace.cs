namespace CompDse;

/// <summary>Processes that move as one, with the hosts that all of them may have.</summary>
internal sealed record ProcessGroup(int[] Processes, string[] Hosts);

/// <summary>
/// An experiment's axes as a search's variables. Axes without a choice drop out, processes that are kept together share
/// a variable, and hosts out of a device's reach are no values, so that few of the points break a rule.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>
    /// Finding the base design's value takes a design for each, so on a longer axis the search starts at the first.
    /// </summary>
    private const int MostCompared = 2000;

    private readonly Experiment _experiment;
    private readonly int[] _fixed;
    private readonly List<(int Axis, int[] Choices)[]> _settings = [];
    private readonly List<int> _start = [];

    public SearchSpace(Experiment experiment, PlacementRules rules)
    {
        _experiment = experiment;
        _fixed = new int[experiment.Axes.Length];
        var first = experiment.Base;
        if (experiment.Axes.All(axis => axis.IsBuiltIn))
            CheckValues(experiment);
        foreach (var (at, axis) in experiment.Axes.Index().Where(axis => axis.Item.Places is null))
        {
            var choices = (axis.Ranking ?? Enumerable.Range(0, axis.Labels.Length))
                .DistinctBy(choice => axis.IsBuiltIn ? axis.Labels[choice] : $"{choice}")
                .ToArray();
            var start = Math.Max(
                0,
                choices.Length is 1 or > MostCompared ? 0 : Array.FindIndex(choices, ChangesNothing(first, axis))
            );
            first = Applied(first, axis, choices[start]) ?? first;
            Add(new(axis.Name, choices.Length, axis.Ranking is not null), [(at, choices)], start, null);
        }

        var axisOf = experiment
            .Axes.Index()
            .Where(axis => axis.Item.Places is not null)
            .ToDictionary(axis => first.Workload.IndexOf(axis.Item.Places!), axis => axis.Index);
        foreach (var members in Grouped(axisOf.Keys, experiment.Plan!))
        {
            var axes = members.Where(axisOf.ContainsKey).Select(process => axisOf[process]).ToList();
            var hosts = HostsOf(members, axes.ConvertAll(at => experiment.Axes[at]), first, rules);
            Add(
                new(experiment.Axes[axes[0]].Name, hosts.Length, isOrdered: false),
                [.. axes.Select(at => (at, Array.ConvertAll(hosts, host => experiment.Axes[at].Labels.IndexOf(host))))],
                Math.Max(0, Array.IndexOf(hosts, first.HostNameOf(members[0]))),
                new(members, hosts)
            );
        }
    }

    public List<SearchVariable> Variables { get; } = [];

    /// <summary>For each variable, the processes whose host it chooses, if it does.</summary>
    public List<ProcessGroup?> Groups { get; } = [];

    public int[] Start => [.. _start];

    /// <summary>The start on the axes.</summary>
    public int[] Origin => ChoicesOf(Start);

    public System.Numerics.BigInteger Size =>
        Variables.Aggregate(System.Numerics.BigInteger.One, (size, variable) => size * variable.Count);

    public int[] ChoicesOf(int[] point)
    {
        int[] all = [.. _fixed];
        for (var variable = 0; variable < point.Length; variable++)
        {
            foreach (var (axis, choices) in _settings[variable])
                all[axis] = choices[point[variable]];
        }

        return all;
    }

    /// <summary>Null if the axes' values do not go together.</summary>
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

    // No parameter adds a host or a switch, so a value that the base design refuses is a mistake, and not a point to
    // pass by.
    private static void CheckValues(Experiment experiment)
    {
        foreach (var axis in experiment.Axes)
        {
            for (var choice = 0; choice < axis.Labels.Length; choice++)
            {
                try
                {
                    axis.Apply(experiment.Base, choice);
                }
                catch (CompDseException e)
                    when (e.Problem.Code is ErrorCode.UnknownName or ErrorCode.NoCores
                        || !experiment.Axes.Any(DecidesSettings)
                    )
                {
                    throw e.Within($"at {axis.Name}={axis.Labels[choice]}");
                }
                catch (CompDseException)
                {
                    // It may suit another of the schedulers.
                }
            }
        }

        static bool DecidesSettings(Axis axis) => axis.Name.EndsWith(".scheduler", StringComparison.Ordinal);
    }

    private static Design? Applied(Design design, Axis axis, int choice)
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

    // 3 GHz and 100% can be the same clock, so it is the cores that are compared.
    private static Predicate<int> ChangesNothing(Design design, Axis axis)
    {
        var present = Effect(design);
        return choice => Applied(design, axis, choice) is { } changed && Effect(changed) == present;

        static string Effect(Design design) =>
            design.Platform
            + design.Platform.Hosts.Aggregate(design, (next, host) => next.With(host.Clock, 100.Percent)).Identity;
    }

    private static IEnumerable<int[]> Grouped(IEnumerable<int> varied, SearchPlan plan)
    {
        var placed = new HashSet<int>();
        foreach (var process in varied.Where(placed.Add))
        {
            var members = new List<int> { process };
            for (var at = 0; at < members.Count; at++)
            {
                members.AddRange(
                    plan.Together.Where(group => group.Contains(members[at]))
                        .SelectMany(group => group)
                        .Where(placed.Add)
                        .ToList()
                );
            }
            yield return [.. members];
        }
    }

    private static string[] HostsOf(int[] members, List<Axis> axes, Design design, PlacementRules rules)
    {
        var names = string.Join(", ", members.Select(process => $"'{design.Workload.Processes[process]}'"));
        var settled = members
            .Where(process => !axes.Exists(axis => axis.Places == design.Workload.Processes[process]))
            .Select(design.HostNameOf)
            .OfType<string>();
        var common = axes[0]
            .Labels.Distinct()
            .Where(host => axes.TrueForAll(axis => axis.Labels.Contains(host)) && settled.All(other => other == host))
            .ToList();
        if (common.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.NoDesign,
                $"{names} are kept together, but no host is open to all. Vary their hosts, or pin them to one."
            );
        }

        return common.Where(host => OutOfReach(host) is null).ToArray() is { Length: > 0 } hosts
            ? hosts
            : throw new CompDseException(
                ErrorCode.NoDesign,
                $"no host that is open to {names} reaches the device '{OutOfReach(common[0])}'. Offer one that does, or name those that do with Reach or --reach."
            );

        Endpoint? OutOfReach(string host) =>
            members
                .Select(process => rules.OutOfReach(process, host, design.Platform))
                .FirstOrDefault(device => device is not null);
    }

    private void Add(SearchVariable variable, (int Axis, int[] Choices)[] settings, int start, ProcessGroup? group)
    {
        foreach (var (axis, choices) in settings)
            _fixed[axis] = choices[0];
        if (variable.Count == 1)
            return;

        Variables.Add(variable);
        Groups.Add(group);
        _settings.Add(settings);
        _start.Add(start);
    }
}
