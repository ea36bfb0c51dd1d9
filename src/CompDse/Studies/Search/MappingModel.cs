namespace CompDse;

/// <summary>Another group of processes that a group talks to, with the number of messages on one channel.</summary>
internal readonly record struct MappingPartner(int Group, double Messages);

/// <summary>
/// The work and the traffic of the processes that a search can move. Processes move in groups, and a group's number is
/// the index of the variable that chooses its host. Hosts are numbered too, among those that some group may have.
/// </summary>
internal sealed class MappingModel
{
    /// <summary>
    /// The cycles per second of a host that a platform lacks. It is next to nothing, but can be a divisor.
    /// </summary>
    private const double SpeedOfMissingHost = 1;

    private readonly SearchSpace _space;
    private readonly string[] _hostNames;
    private readonly Dictionary<int[], double[]> _speedsByPlatform = new(Choices.Comparer);

    public MappingModel(SearchSpace space, Design basis, Mode[] namedModes)
    {
        _space = space;
        var design = space.DesignOf(space.Start) ?? basis;
        var variables = Enumerable.Range(0, space.Groups.Count).ToArray();

        Groups = Array.FindAll(variables, variable => space.Groups[variable] is not null);
        _hostNames = [.. Groups.SelectMany(group => space.Groups[group]!.Hosts).Distinct()];
        AllowedHosts = [.. space.Groups.Select(HostNumbersOf)];
        Work = new double[variables.Length];
        FixedWork = new double[_hostNames.Length];
        Partners = Array.ConvertAll(variables, _ => new List<MappingPartner>());

        var groupOfProcess = new Dictionary<int, int>();
        foreach (var group in Groups)
        {
            foreach (var process in space.Groups[group]!.Processes)
                groupOfProcess.Add(process, group);
        }

        Mode[] modes = namedModes.Length > 0 ? namedModes : [design.Mode];
        foreach (var mode in modes)
        {
            var designInMode = design.In(mode);
            var demand = new RunDemand(designInMode);
            AddWork(designInMode, demand, groupOfProcess);
            AddTraffic(demand, groupOfProcess);
        }
    }

    /// <summary>The numbers of all groups.</summary>
    public int[] Groups { get; }

    public int HostCount => _hostNames.Length;

    /// <summary>For each group, the host that each value of its variable stands for.</summary>
    public int[][] AllowedHosts { get; }

    /// <summary>For each group, the cycles of its processes.</summary>
    public double[] Work { get; }

    /// <summary>For each host, the cycles of its processes that cannot move.</summary>
    public double[] FixedWork { get; }

    /// <summary>For each group, an entry for each channel to or from another group.</summary>
    public List<MappingPartner>[] Partners { get; }

    public int HostOf(int[] point, int group) => AllowedHosts[group][point[group]];

    /// <summary>Changes a point so that it maps a group to a host.</summary>
    /// <returns>False if the group is on that host already, or may not be there.</returns>
    public bool TryMap(int[] point, int group, int host)
    {
        var value = Array.IndexOf(AllowedHosts[group], host);
        if (value < 0 || value == point[group])
            return false;

        point[group] = value;
        return true;
    }

    /// <summary>The cycles that a point maps to each host.</summary>
    public double[] LoadsAt(int[] point)
    {
        double[] loads = [.. FixedWork];
        foreach (var group in Groups)
            loads[HostOf(point, group)] += Work[group];
        return loads;
    }

    /// <summary>The cycles per second of each host, on the platform that a point chooses.</summary>
    public double[] SpeedsAt(int[] point)
    {
        // The mapping does not affect the speeds, so all points with one platform share an entry.
        int[] platform = [.. point];
        foreach (var group in Groups)
            platform[group] = 0;

        if (!_speedsByPlatform.TryGetValue(platform, out var speeds))
        {
            speeds = SpeedsIn(_space.DesignOf(platform));
            _speedsByPlatform[platform] = speeds;
        }

        return speeds;
    }

    private double[] SpeedsIn(Design? design) => Array.ConvertAll(_hostNames, name =>
        {
            var host = design?.Platform.HostSpecs.FirstOrDefault(spec => spec.Name == name);
            return host is null ? SpeedOfMissingHost : host.Cores.Sum(core => (double)core.Hertz);
        });

    private int[] HostNumbersOf(ProcessGroup? group) =>
        group is null ? [] : Array.ConvertAll(group.Hosts, name => Array.IndexOf(_hostNames, name));

    private void AddWork(Design design, RunDemand demand, Dictionary<int, int> groupOfProcess)
    {
        foreach (var (process, cycles) in demand.CyclesByProcess().Index())
        {
            if (groupOfProcess.TryGetValue(process, out var group))
            {
                Work[group] += cycles * design.SettingsOf(process).Work;
                continue;
            }

            var host = Array.IndexOf(_hostNames, design.HostNameOf(process));
            if (host >= 0)
                FixedWork[host] += cycles * design.SettingsOf(process).Work;
        }
    }

    private void AddTraffic(RunDemand demand, Dictionary<int, int> groupOfProcess)
    {
        foreach (var (source, target, messages) in demand.Messages())
        {
            if (!groupOfProcess.TryGetValue(source, out var sender))
                continue;
            if (!groupOfProcess.TryGetValue(target, out var receiver) || receiver == sender)
                continue;

            Partners[sender].Add(new(receiver, messages));
            Partners[receiver].Add(new(sender, messages));
        }
    }
}
