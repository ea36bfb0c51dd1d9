namespace CompDse;

/// <summary>Builds a search's first points, with mappings that even out the load and keep partners together.</summary>
internal sealed class MappingGuesses(SearchSpace space, MappingModel model)
{
    /// <summary>Each group is placed this often, so that early choices can take later ones into account.</summary>
    private const int Passes = 8;

    /// <summary>
    /// The order of placing treats each group's work as up to a tenth larger, so that guesses differ.
    /// </summary>
    private const double WorkNoiseDivisor = 10;

    /// <summary>
    /// The weights of traffic that stays within a host, against an even load. The right weight depends on the network,
    /// so each gets a guess.
    /// </summary>
    private static readonly double[] TrafficWeights = [0, 0.02, 0.1, 0.5, 2];

    /// <summary>
    /// Takes the largest platform, the start's platform and the smallest. Each gets the start's mapping, and a balanced
    /// mapping for each weight of traffic.
    /// </summary>
    public IEnumerable<int[]> Make(Random random)
    {
        var largest = StartWithOrderedVariables(variable => variable.Count - 1);
        var smallest = StartWithOrderedVariables(_ => 0);
        var platforms = new[] { largest, space.Start, smallest }.Distinct(Choices.Comparer).ToList();
        if (model.Groups.Length == 0)
            return platforms;

        var guesses = new List<int[]>(platforms);
        foreach (var trafficWeight in TrafficWeights)
        {
            foreach (var platform in platforms)
                guesses.Add(Balance(platform, trafficWeight, random));
        }

        return guesses.Distinct(Choices.Comparer);
    }

    private int[] StartWithOrderedVariables(Func<SearchVariable, int> chooseValue)
    {
        var point = space.Start;
        foreach (var (index, variable) in space.Variables.Index())
        {
            if (variable.IsOrdered)
                point[index] = chooseValue(variable);
        }

        return point;
    }

    /// <summary>
    /// Places the groups greedily, the heaviest first. Each goes to the host where it adds least to the sum of the
    /// squared loads, less a reward for the share of its traffic that stays on that host.
    /// </summary>
    private int[] Balance(int[] platform, double trafficWeight, Random random)
    {
        int[] point = [.. platform];
        double[] loads = [.. model.FixedWork];
        var speeds = model.SpeedsAt(point);
        var totalWork = Math.Max(1, model.Work.Sum() + model.FixedWork.Sum());
        var evenBusyTime = totalWork / speeds.Sum();
        var isPlaced = new bool[point.Length];

        var heaviestFirst = model.Groups.OrderByDescending(NoisyWorkOf).ToList();
        for (var pass = 0; pass < Passes; pass++)
        {
            foreach (var group in heaviestFirst)
                Place(group);
        }

        return point;

        double NoisyWorkOf(int group) => model.Work[group] * (1 + (random.NextDouble() / WorkNoiseDivisor));

        void Place(int group)
        {
            var work = model.Work[group];
            if (isPlaced[group])
                loads[model.HostOf(point, group)] -= work;

            var messagesByHost = MessagesWithPlacedPartners(point, group, isPlaced);
            var allMessages = Math.Max(1, model.Partners[group].Sum(partner => partner.Messages));
            model.TryMap(point, group, model.AllowedHosts[group].MinBy(CostOn));

            loads[model.HostOf(point, group)] += work;
            isPlaced[group] = true;

            double CostOn(int host)
            {
                // The square of a load grows in proportion to the load plus half of what is added.
                var loadCost = (loads[host] + (work / 2)) / speeds[host] / evenBusyTime;
                var trafficReward = trafficWeight * messagesByHost[host] / allMessages;
                return loadCost - trafficReward;
            }
        }
    }

    private double[] MessagesWithPlacedPartners(int[] point, int group, bool[] isPlaced)
    {
        var messagesByHost = new double[model.HostCount];
        foreach (var partner in model.Partners[group])
        {
            if (isPlaced[partner.Group])
                messagesByHost[model.HostOf(point, partner.Group)] += partner.Messages;
        }

        return messagesByHost;
    }
}
