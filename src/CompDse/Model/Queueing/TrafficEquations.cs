namespace CompDse;

/// <summary>Solves the traffic equations of a queueing network: how often the open classes take each step.</summary>
internal static class TrafficEquations
{
    /// <summary>
    /// The limit on the rounds times the nodes, which ends the iteration for a loop that is rarely left.
    /// </summary>
    private const int MostUpdates = 50_000_000;

    /// <summary>The iteration ends when no pending rate is above this share of the lowest arrival rate.</summary>
    private const double NegligibleShare = 1e-13;

    /// <summary>Gives each node's visits per picosecond. The network must have an open class.</summary>
    public static double[] Solve(StepGraph graph)
    {
        var nodeCount = graph.Nodes.Count;
        var rates = new double[nodeCount];

        // A pending rate has reached a node, but has not been passed on to the node's targets yet. A rate that a loop
        // passes back to an earlier node stays pending until the next round.
        var pendingRates = ArrivalRates(graph);
        var negligibleRate = pendingRates.Where(rate => rate > 0).Min() * NegligibleShare;

        var roundsLeft = MostUpdates / nodeCount;
        while (roundsLeft > 0 && pendingRates.Max() > negligibleRate)
        {
            PassOnPendingRates(graph, pendingRates, rates);
            roundsLeft--;
        }

        return rates;
    }

    /// <summary>Each node's arrivals from outside per picosecond. Only the source of an open class has any.</summary>
    private static double[] ArrivalRates(StepGraph graph)
    {
        var rates = new double[graph.Nodes.Count];
        foreach (var (classIndex, source) in graph.Sources.Index())
        {
            var jobClass = graph.Classes[classIndex];
            if (jobClass.Source == JobSource.Open)
                rates[source] = 1 / jobClass.TimeAtSource!.MeanPicoseconds;
        }

        return rates;
    }

    private static void PassOnPendingRates(StepGraph graph, double[] pendingRates, double[] rates)
    {
        for (var index = 0; index < rates.Length; index++)
        {
            var rate = pendingRates[index];
            pendingRates[index] = 0;
            rates[index] += rate;

            var node = graph.Nodes[index];
            for (var slot = 0; slot < node.Targets.Length; slot++)
                pendingRates[node.Targets[slot]] += rate * VisitRatio(node, slot);
        }
    }

    /// <summary>How often one of a node's targets is entered for each visit to the node, on average.</summary>
    private static double VisitRatio(GraphNode node, int slot)
    {
        if (node.Kind == StepKind.Branch)
            return node.Step.Probabilities[slot];
        if (node.Kind == StepKind.Repeat && slot == GraphNode.FirstBodySlot)
            return node.Step.Count;
        return 1;
    }
}
