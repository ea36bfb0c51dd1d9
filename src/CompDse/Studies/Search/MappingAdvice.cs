namespace CompDse;

/// <summary>
/// What the model says of mappings without a simulation: how much work each process has, and who talks to whom.
/// </summary>
internal sealed class MappingAdvice
{
    /// <summary>How much a guess values traffic that stays within a host, against an even load.</summary>
    private static readonly double[] Affinities = [0, 0.02, 0.1, 0.5, 2];

    private readonly SearchSpace _space;
    private readonly string[] _hosts;

    // The variables that choose hosts, and for each variable its hosts, its cycles and its messages with other
    // variables.
    private readonly int[] _movable;
    private readonly int[][] _hostsOf;
    private readonly double[] _work;
    private readonly List<(int Variable, double Messages)>[] _partners;

    // By host, the cycles of the processes that cannot move.
    private readonly double[] _settled;
    private readonly Dictionary<int[], double[]> _speeds = new(Choices.Comparer);

    public MappingAdvice(SearchSpace space, Design basis, Mode[] namedModes)
    {
        var design = space.DesignOf(space.Start) ?? basis;
        _space = space;
        _movable = [.. Enumerable.Range(0, space.Groups.Count).Where(variable => space.Groups[variable] is not null)];
        _hosts = [.. _movable.SelectMany(variable => space.Groups[variable]!.Hosts).Distinct()];
        _hostsOf =
        [
            .. space.Groups.Select(group => Array.ConvertAll(group?.Hosts ?? [], host => Array.IndexOf(_hosts, host))),
        ];
        _work = new double[_hostsOf.Length];
        _settled = new double[_hosts.Length];
        _partners = Array.ConvertAll(_hostsOf, _ => new List<(int, double)>());
        var variableOf = _movable
            .SelectMany(variable => space.Groups[variable]!.Processes.Select(process => (process, variable)))
            .ToDictionary();
        foreach (var mode in namedModes is [] ? [design.Mode] : namedModes)
            Learn(design.In(mode), variableOf);
    }

    /// <summary>
    /// For the platform as it is and at both ends of its axes: the start's mapping, and mappings by load and traffic.
    /// </summary>
    public IEnumerable<int[]> Guesses(Random random)
    {
        var start = _space.Start;
        int[] AtEnd(int end) =>
            [
                .. start.Select(
                    (value, at) => _space.Variables[at].IsOrdered ? end * (_space.Variables[at].Count - 1) : value
                ),
            ];
        var platforms = new[] { AtEnd(1), start, AtEnd(0) }.Distinct(Choices.Comparer).ToList();
        var balanced = Affinities.SelectMany(affinity =>
            platforms.Select(platform => Balanced(platform, affinity, random))
        );
        return platforms.Concat(_movable is [] ? [] : balanced).Distinct(Choices.Comparer);
    }

    public bool TryMove(int[] point, Random random)
    {
        if (_movable is [] || random.Next(4) == 0 || random.Next(point.Length) >= _movable.Length)
            return false;

        var one = random.Next(2) == 0 ? Weighted(_movable, variable => _work[variable], random) : Any(random);
        var other = Any(random);
        var partner = _partners[one] is [] ? other : Weighted(_partners[one], each => each.Messages, random).Variable;
        var home = HostOf(point, one);
        var away = HostOf(point, other);
        switch (random.Next(20))
        {
            case < 5:
                return Unload(point, random);
            case < 10:
                return Move(point, one, HostOf(point, partner));
            case < 16:
                return Move(point, one, away) | Move(point, other, home);
            case < 19:
                var target = _hostsOf[one][random.Next(_hostsOf[one].Length)];
                return Move(point, one, target) | Move(point, partner, target);
            default:
                // All of one host join those of another, or change places with them. Either is many single moves
                // through bad mappings.
                var swaps = random.Next(2) == 0;
                var second = random.Next(_hosts.Length);
                return _movable.Aggregate(false, (moved, each) =>
                    moved
                    | (
                        HostOf(point, each) == home
                            ? Move(point, each, second)
                            : swaps && HostOf(point, each) == second && Move(point, each, home)
                    )
                );
        }
    }

    private static T Weighted<T>(IReadOnlyList<T> items, Func<T, double> weight, Random random)
    {
        var left = random.NextDouble() * items.Sum(weight);
        return items.FirstOrDefault(item => (left -= weight(item)) < 0, items[^1]);
    }

    private void Learn(Design design, Dictionary<int, int> variableOf)
    {
        var script = Script.Of(design);
        foreach (var (process, cycles) in script.CyclesByProcess.Index())
        {
            if (variableOf.TryGetValue(process, out var variable))
                _work[variable] += cycles * design.SettingsOf(process).Work;
            else if (Array.IndexOf(_hosts, design.HostNameOf(process)) is >= 0 and var host)
                _settled[host] += cycles * design.SettingsOf(process).Work;
        }

        foreach (var (channel, ends) in design.Workload.Wiring.Index())
        {
            if (
                variableOf.TryGetValue(ends.Source, out var from)
                && variableOf.TryGetValue(ends.Target, out var to)
                && from != to
            )
            {
                _partners[from].Add((to, script.MessagesOn(channel)));
                _partners[to].Add((from, script.MessagesOn(channel)));
            }
        }
    }

    private int Any(Random random) => _movable[random.Next(_movable.Length)];

    private int HostOf(int[] point, int variable) => _hostsOf[variable][point[variable]];

    private bool Move(int[] point, int variable, int host)
    {
        var value = Array.IndexOf(_hostsOf[variable], host);
        if (value < 0 || value == point[variable])
            return false;
        point[variable] = value;
        return true;
    }

    /// <summary>
    /// Each host's cycles a second on the point's platform. One that the platform lacks has next to none.
    /// </summary>
    private double[] Speeds(int[] point)
    {
        int[] platform = [.. point.Select((value, at) => _space.Groups[at] is null ? value : 0)];
        if (_speeds.TryGetValue(platform, out var known))
            return known;

        var specs = _space.DesignOf(platform)?.Platform.HostSpecs ?? [];
        return _speeds[platform] = Array.ConvertAll(_hosts, host =>
            specs.FirstOrDefault(spec => spec.Name == host)?.Cores.Sum(core => (double)core.Hertz) ?? 1
        );
    }

    private double[] Loads(int[] point)
    {
        double[] loads = [.. _settled];
        foreach (var variable in _movable)
            loads[HostOf(point, variable)] += _work[variable];
        return loads;
    }

    // From the busier of two hosts to the less busy of two.
    private bool Unload(int[] point, Random random)
    {
        var loads = Loads(point);
        var speeds = Speeds(point);
        var variable = new[] { Any(random), Any(random), Any(random) }.MaxBy(each =>
            loads[HostOf(point, each)] / speeds[HostOf(point, each)]
        );
        var others = Array.FindAll(_hostsOf[variable], host => host != HostOf(point, variable));
        return Move(
            point,
            variable,
            random.GetItems(others, 2).MinBy(host => (loads[host] + _work[variable]) / speeds[host])
        );
    }

    // The heaviest first, each goes where it adds least to the squares of the loads, less its share of the traffic that
    // stays there.
    private int[] Balanced(int[] platform, double affinity, Random random)
    {
        const int Passes = 8;
        int[] point = [.. platform];
        var speeds = Speeds(point);
        var loads = _settled.ToArray();
        var isPlaced = new bool[point.Length];
        var even = Math.Max(1, _work.Sum() + _settled.Sum()) / speeds.Sum();
        var order = _movable.OrderByDescending(variable => _work[variable] * (1 + (random.NextDouble() / 10))).ToList();
        foreach (var variable in Enumerable.Repeat(order, Passes).SelectMany(pass => pass))
        {
            loads[HostOf(point, variable)] -= isPlaced[variable] ? _work[variable] : 0;
            var local = new double[_hosts.Length];
            foreach (var (partner, messages) in _partners[variable].Where(each => isPlaced[each.Variable]))
                local[HostOf(point, partner)] += messages;

            var traffic = Math.Max(1, _partners[variable].Sum(each => each.Messages));
            Move(
                point,
                variable,
                _hostsOf[variable]
                    .MinBy(host =>
                        ((loads[host] + (_work[variable] / 2)) / speeds[host] / even)
                        - (affinity * local[host] / traffic)
                    )
            );
            loads[HostOf(point, variable)] = loads[HostOf(point, variable)] + _work[variable];
            isPlaced[variable] = true;
        }

        return point;
    }
}
