namespace CompDse;

/// <summary>Finds the jobs of a queueing network that can never end, as far as that shows without a run.</summary>
internal static class QueueingDeadlockCheck
{
    public static void Run(StepGraph graph)
    {
        CheckThatPoolsSuffice(graph);
        CheckThatJobsCanEnd(graph);
    }

    /// <summary>Refuses a step that allocates more tokens than its pool starts with, if no step releases any.</summary>
    private static void CheckThatPoolsSuffice(StepGraph graph)
    {
        var releases = graph.Nodes.Where(node => node.Kind == StepKind.Release);
        var refilledPools = releases.Select(node => node.Subject).ToHashSet();

        foreach (var allocation in graph.Nodes.Where(node => node.Kind == StepKind.Allocate))
        {
            var pool = allocation.Step.Station!;
            if (allocation.Step.Count > pool.Capacity && !refilledPools.Contains(allocation.Subject))
            {
                throw new CompDseException(
                    ErrorCode.Deadlock,
                    $"'{graph.Classes[allocation.Class]}' waits for '{pool}', "
                        + "which has too few tokens and never gets any. Release some."
                );
            }
        }
    }

    /// <summary>
    /// A job that comes from a source must be able to end from every node that it can reach. A started job may loop for
    /// ever, as a listener does.
    /// </summary>
    private static void CheckThatJobsCanEnd(StepGraph graph)
    {
        var nodes = graph.Nodes;
        var canEnd = FindNodesThatCanEnd(nodes);
        var reachable = StepGraph.FindReachable(graph.Sources, index => SuccessorsInJob(nodes[index]));

        foreach (var index in reachable)
        {
            if (!canEnd.Contains(index))
            {
                throw new CompDseException(
                    ErrorCode.Deadlock,
                    $"a job of '{graph.Classes[nodes[index].Class]}' can get into a loop that it never leaves. "
                        + "Give the loop a way out."
                );
            }
        }
    }

    /// <summary>Searches backwards from every sink and return.</summary>
    private static HashSet<int> FindNodesThatCanEnd(List<GraphNode> nodes)
    {
        var edges = new List<(int From, int To)>();
        foreach (var (index, node) in nodes.Index())
        {
            foreach (var successor in SuccessorsInThread(node))
                edges.Add((index, successor));
        }

        var predecessors = edges.ToLookup(edge => edge.To, edge => edge.From);
        var ends = Enumerable.Range(0, nodes.Count).Where(index => nodes[index].Targets.Length == 0);
        return StepGraph.FindReachable(ends, index => predecessors[index]);
    }

    /// <summary>
    /// The nodes that a job can go to from a node, including the bodies of its forks and repetitions.
    /// </summary>
    private static IEnumerable<int> SuccessorsInJob(GraphNode node) =>
        node.Kind is StepKind.Fork or StepKind.Repeat ? node.Targets : SuccessorsInThread(node);

    /// <summary>The node's next step, or those alternatives of a branch that have a probability above zero.</summary>
    private static IEnumerable<int> SuccessorsInThread(GraphNode node)
    {
        if (node.Kind == StepKind.Branch)
            return node.Targets.Where((_, slot) => node.Step.Probabilities[slot] > 0);

        return node.Targets.Take(1);
    }
}
