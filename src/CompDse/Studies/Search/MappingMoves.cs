namespace CompDse;

/// <summary>Changes a point's mapping at random, in ways that the processes' work and traffic make promising.</summary>
internal sealed class MappingMoves(MappingModel model)
{
    /// <summary>One request in this many is declined, so that the search also makes moves without advice.</summary>
    private const int DeclineOneIn = 4;

    /// <summary>The moves to draw from. The more often a move is listed, the more often it is made.</summary>
    private static readonly Move[] WeightedMoves =
    [
        .. Enumerable.Repeat(Move.RelieveBusyHost, 5),
        .. Enumerable.Repeat(Move.JoinPartner, 5),
        .. Enumerable.Repeat(Move.SwapGroups, 6),
        .. Enumerable.Repeat(Move.MoveWithPartner, 3),
        Move.MergeOrSwapHosts,
    ];

    /// <summary>The ways in which a mapping can change.</summary>
    private enum Move
    {
        RelieveBusyHost,
        JoinPartner,
        SwapGroups,
        MoveWithPartner,
        MergeOrSwapHosts,
    }

    /// <inheritdoc cref="ISearchProblem.TryMove"/>
    public bool TryMove(int[] point, Random random)
    {
        if (model.Groups.Length == 0 || random.Next(DeclineOneIn) == 0)
            return false;

        // The variables that choose no host get their share of the moves from the caller.
        if (random.Next(point.Length) >= model.Groups.Length)
            return false;

        var group = random.Next(2) == 0 ? DrawGroupByWork(random) : DrawGroup(random);
        var otherGroup = DrawGroup(random);
        var partner = model.Partners[group].Count > 0 ? DrawPartnerByTraffic(group, random) : otherGroup;
        return WeightedMoves[random.Next(WeightedMoves.Length)] switch
        {
            Move.RelieveBusyHost => RelieveBusyHost(point, random),
            Move.JoinPartner => model.TryMap(point, group, model.HostOf(point, partner)),
            Move.SwapGroups => SwapGroups(point, group, otherGroup),
            Move.MoveWithPartner => MoveWithPartner(point, group, partner, random),
            _ => MergeOrSwapHosts(point, model.HostOf(point, group), random),
        };
    }

    /// <summary>Draws an item with a probability in proportion to its weight.</summary>
    private static T DrawWeighted<T>(IReadOnlyList<T> items, Func<T, double> weightOf, Random random)
    {
        var weightLeft = random.NextDouble() * items.Sum(weightOf);
        for (var index = 0; index < items.Count; index++)
        {
            weightLeft -= weightOf(items[index]);
            if (weightLeft < 0)
                return items[index];
        }

        return items[^1];
    }

    private int DrawGroup(Random random) => model.Groups[random.Next(model.Groups.Length)];

    private int DrawGroupByWork(Random random) => DrawWeighted(model.Groups, group => model.Work[group], random);

    private int DrawPartnerByTraffic(int group, Random random) =>
        DrawWeighted(model.Partners[group], partner => partner.Messages, random).Group;

    /// <summary>
    /// Of three random groups, the one on the busiest host moves to the less busy of two random hosts.
    /// </summary>
    private bool RelieveBusyHost(int[] point, Random random)
    {
        var loads = model.LoadsAt(point);
        var speeds = model.SpeedsAt(point);

        int[] drawnGroups = [DrawGroup(random), DrawGroup(random), DrawGroup(random)];
        var group = drawnGroups.MaxBy(drawn => BusyTimeOf(model.HostOf(point, drawn)));

        var presentHost = model.HostOf(point, group);
        var otherHosts = Array.FindAll(model.AllowedHosts[group], host => host != presentHost);
        var drawnHosts = random.GetItems(otherHosts, 2);
        var newHost = drawnHosts.MinBy(host => (loads[host] + model.Work[group]) / speeds[host]);
        return model.TryMap(point, group, newHost);

        double BusyTimeOf(int host) => loads[host] / speeds[host];
    }

    private bool SwapGroups(int[] point, int group, int otherGroup)
    {
        var host = model.HostOf(point, group);
        var otherHost = model.HostOf(point, otherGroup);
        var hasMoved = model.TryMap(point, group, otherHost);
        hasMoved |= model.TryMap(point, otherGroup, host);
        return hasMoved;
    }

    private bool MoveWithPartner(int[] point, int group, int partner, Random random)
    {
        var hosts = model.AllowedHosts[group];
        var newHost = hosts[random.Next(hosts.Length)];
        var hasMoved = model.TryMap(point, group, newHost);
        hasMoved |= model.TryMap(point, partner, newHost);
        return hasMoved;
    }

    /// <summary>
    /// All groups of a host join those of another host, or change places with them. Single moves would have to pass
    /// through many bad mappings to do either.
    /// </summary>
    private bool MergeOrSwapHosts(int[] point, int host, Random random)
    {
        var swaps = random.Next(2) == 0;
        var otherHost = random.Next(model.HostCount);

        var hasMoved = false;
        foreach (var group in model.Groups)
        {
            var presentHost = model.HostOf(point, group);
            if (presentHost == host)
                hasMoved |= model.TryMap(point, group, otherHost);
            else if (swaps && presentHost == otherHost)
                hasMoved |= model.TryMap(point, group, host);
        }

        return hasMoved;
    }
}
