namespace CompDse;

/// <summary>Processes that a search moves as one.</summary>
/// <param name="Processes">The indices of the processes in the workload.</param>
/// <param name="Hosts">The names of the hosts that all of the processes may have.</param>
internal sealed record ProcessGroup(int[] Processes, string[] Hosts)
{
    /// <summary>
    /// Gives each varied process a group, together with all processes that rules tie to it, directly or through others.
    /// A thread is tied to its process, unless it is offered other hosts or is kept apart from it.
    /// </summary>
    public static IEnumerable<int[]> Partition(Dictionary<int, Axis> axesByProcess, SearchPlan plan, Design design)
    {
        var variedProcesses = axesByProcess.Keys;
        var rules = plan.Together.ToList();
        foreach (var leader in variedProcesses)
        {
            var followers = design.Workload.Groups.FollowersOf(leader).Where(design.FollowsItsLeader);
            if (followers.Where(thread => !IsSetFree(thread, leader)).ToList() is [_, ..] tied)
                rules.Add([leader, .. tied]);
        }

        var grouped = new HashSet<int>();
        foreach (var process in variedProcesses)
        {
            if (!grouped.Add(process))
                continue;

            // The list grows while it is read, as in a breadth-first search.
            var members = new List<int> { process };
            for (var index = 0; index < members.Count; index++)
            {
                var member = members[index];
                var tiedProcesses = rules.Where(rule => rule.Contains(member)).SelectMany(rule => rule);
                foreach (var tied in tiedProcesses)
                {
                    if (grouped.Add(tied))
                        members.Add(tied);
                }
            }

            yield return [.. members];
        }

        // A study that offers the same hosts to everything has not asked for a process to be split.
        bool IsSetFree(int thread, int leader)
        {
            if (!axesByProcess.TryGetValue(thread, out var axis))
                return false;

            var hasSameHosts = axis.Labels.ToHashSet().SetEquals(axesByProcess[leader].Labels);
            return !hasSameHosts || plan.Apart.Any(rule => rule.Contains(thread) && rule.Contains(leader));
        }
    }

    /// <summary>Finds the hosts that are open to all members and that reach all their devices.</summary>
    /// <param name="members">The processes.</param>
    /// <param name="axes">
    /// The axes that choose the hosts of members. Any other keeps its host, or follows its process.
    /// </param>
    /// <param name="design">The design at which the search starts.</param>
    /// <param name="rules">The rules that say which hosts reach a device.</param>
    /// <exception cref="CompDseException">No such host exists.</exception>
    public static ProcessGroup Create(int[] members, List<Axis> axes, Design design, PlacementRules rules)
    {
        var names = string.Join(", ", members.Select(process => $"'{design.Workload.Processes[process]}'"));
        var openHosts = HostsOpenToAll(members, axes, design);
        if (openHosts.Length == 0)
        {
            throw new CompDseException(
                ErrorCode.NoDesign,
                $"{names} are kept together, but no host is open to all. Vary their hosts, or pin them to one."
            );
        }

        var hosts = Array.FindAll(openHosts, host => DeviceOutOfReach(host) is null);
        if (hosts.Length == 0)
        {
            throw new CompDseException(
                ErrorCode.NoDesign,
                $"no host that is open to {names} reaches the device '{DeviceOutOfReach(openHosts[0])}'. "
                    + "Offer one that does, or name those that do with Reach or --reach."
            );
        }

        return new(members, hosts);

        Endpoint? DeviceOutOfReach(string host) =>
            members
                .Select(process => rules.DeviceOutOfReach(process, host, design.Platform))
                .FirstOrDefault(device => device is not null);
    }

    private static string[] HostsOpenToAll(int[] members, List<Axis> axes, Design design)
    {
        var fixedHosts = members.Where(process => !Moves(process)).Select(design.HostNameOf).OfType<string>();
        return [.. axes[0].Labels.Distinct().Where(IsOpenToAll)];

        bool Moves(int process) =>
            HasAxis(process)
            || (design.FollowsItsLeader(process) && HasAxis(design.Workload.Groups.LeaderOf(process)!.Value));

        bool HasAxis(int process) => axes.Exists(axis => axis.Places == design.Workload.Processes[process]);

        bool IsOpenToAll(string host) =>
            axes.TrueForAll(axis => axis.Labels.Contains(host)) && fixedHosts.All(fixedHost => fixedHost == host);
    }
}
