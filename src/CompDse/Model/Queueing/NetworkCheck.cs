using System.Globalization;

namespace CompDse;

/// <summary>What can be seen to be wrong with a network without simulating it.</summary>
internal static class NetworkCheck
{
    private const int MostUpdates = 50_000_000;

    public static void Run(StepGraph graph)
    {
        CheckPools(graph);
        CheckEnds(graph);
        if (graph.Classes.Exists(jobs => jobs.Source == JobSource.Open))
            CheckLoads(graph, Rates(graph));
    }

    private static void CheckPools(StepGraph graph)
    {
        var released = graph
            .Nodes.Where(node => node.Kind == StepKind.Release)
            .Select(node => node.Subject)
            .ToHashSet();
        if (
            graph.Nodes.Find(node =>
                node.Kind == StepKind.Allocate
                && node.Step.Count > node.Step.Station!.Capacity
                && !released.Contains(node.Subject)
            ) is
            { } stuck
        )
        {
            throw new CompDseException(
                ErrorCode.Deadlock,
                $"'{graph.Classes[stuck.Class]}' waits for '{stuck.Step.Station}', which has too few tokens and never gets any. Release some."
            );
        }
    }

    // A started job may go round for ever, as a listener does. One with a source must be able to end, wherever it has
    // got to.
    private static void CheckEnds(StepGraph graph)
    {
        var nodes = graph.Nodes;
        var before = nodes
            .Index()
            .SelectMany(node => Onward(node.Item).Select(target => (From: node.Index, To: target)))
            .ToLookup(edge => edge.To, edge => edge.From);
        var ending = Reach(Enumerable.Range(0, nodes.Count).Where(at => nodes[at].Targets is []), at => before[at]);
        var taken = Reach(graph.Sources, at =>
            nodes[at].Kind is StepKind.Fork or StepKind.Repeat ? nodes[at].Targets : Onward(nodes[at])
        );
        if (taken.Except(ending).Select(at => nodes[at]).FirstOrDefault() is { } endless)
        {
            throw new CompDseException(
                ErrorCode.Deadlock,
                $"a job of '{graph.Classes[endless.Class]}' can get into a loop that it never leaves. Give the loop a way out."
            );
        }

        static IEnumerable<int> Onward(GraphNode node) =>
            node.Kind == StepKind.Branch
                ? node.Targets.Where((_, at) => node.Step.Probabilities[at] > 0)
                : node.Targets.Take(1);
    }

    private static HashSet<int> Reach(IEnumerable<int> from, Func<int, IEnumerable<int>> next)
    {
        var reached = from.ToHashSet();
        for (var open = new Stack<int>(reached); open.TryPop(out var at); )
        {
            foreach (var other in next(at).Where(reached.Add))
                open.Push(other);
        }

        return reached;
    }

    /// <summary>
    /// The traffic equations: how often in a picosecond the open classes take each step. What goes back in a loop is
    /// passed on in the next round.
    /// </summary>
    private static double[] Rates(StepGraph graph)
    {
        var rates = new double[graph.Nodes.Count];
        var pending = new double[graph.Nodes.Count];
        foreach (
            var (index, source) in graph
                .Sources.Index()
                .Where(source => graph.Classes[source.Index].Source == JobSource.Open)
        )
        {
            pending[source] = 1 / graph.Classes[index].Gap!.MeanPicoseconds;
        }
        var negligible = pending.Where(rate => rate > 0).Min() * 1e-13;
        for (var round = 0; round < MostUpdates / rates.Length && pending.Max() > negligible; round++)
        {
            for (var at = 0; at < rates.Length; at++)
            {
                var node = graph.Nodes[at];
                var rate = pending[at];
                rates[at] = rates[at] + rate;
                pending[at] = 0;
                for (var slot = 0; slot < node.Targets.Length; slot++)
                {
                    pending[node.Targets[slot]] +=
                        rate
                        * (
                            node.Kind == StepKind.Branch ? node.Step.Probabilities[slot]
                            : node.Kind == StepKind.Repeat && slot > 0 ? node.Step.Count
                            : 1
                        );
                }
            }
        }

        return rates;
    }

    private static void CheckLoads(StepGraph graph, double[] rates)
    {
        var work = graph
            .Nodes.Select((node, at) => node.Kind == StepKind.Visit ? rates[at] * node.Step.Time!.MeanPicoseconds : 0)
            .ToArray();
        var stepsAt = Enumerable
            .Range(0, rates.Length)
            .Where(at => graph.Nodes[at].Step.Station is not null)
            .ToLookup(at => graph.Nodes[at].Subject);
        foreach (var (index, station) in graph.Stations.Index().Where(station => station.Item.IsLimited))
        {
            var needed =
                station is Centre ? stepsAt[index].Sum(at => work[at]) : TokensHeld(graph, index, stepsAt[index], work);
            if (needed >= station.Capacity * (1 - 1e-9))
            {
                throw new CompDseException(
                    ErrorCode.Overload,
                    $"the network is unstable: its arrivals need {(needed / station.Capacity).ToString("0.0%", CultureInfo.InvariantCulture)} of '{station}', "
                        + $"so its queue grows without end. Lower the rate or the times, or give it more {(station is Centre ? "servers" : "tokens")}."
                );
            }
        }
    }

    /// <summary>
    /// The least that are held on average: the work between a job's allocation and its release, without its waiting,
    /// and of a fork only the longest branch. It is zero for a pool whose tokens other jobs may give back, or of which
    /// jobs hold different numbers.
    /// </summary>
    private static double TokensHeld(StepGraph graph, int pool, IEnumerable<int> steps, double[] work)
    {
        var nodes = graph.Nodes;
        var own = steps.ToHashSet();
        var tokens = nodes[own.First()].Step.Count;
        var held = Reach(own.Where(at => nodes[at].Kind == StepKind.Allocate).Select(at => nodes[at].Targets[0]), at =>
            own.Contains(at) ? [] : Inside(nodes[at])
        );
        var isPlain =
            own.All(at => nodes[at].Step.Count == tokens && held.Contains(at) == (nodes[at].Kind == StepKind.Release))
            && !held.Any(at => nodes[at].Kind == StepKind.Sink)
            && !Reach(graph.Sources, at =>
                    nodes[at].Kind == StepKind.Allocate && nodes[at].Subject == pool ? [] : nodes[at].Targets
                )
                .Overlaps(held);
        return isPlain ? tokens * held.Sum(at => work[at]) : 0;

        IEnumerable<int> Inside(GraphNode node) =>
            node.Kind switch
            {
                StepKind.Start => node.Targets.Take(1),
                StepKind.Fork =>
                [
                    node.Targets[0],
                    node.Targets.Skip(1).MaxBy(first => Reach([first], at => Inside(nodes[at])).Sum(at => work[at])),
                ],
                _ => node.Targets,
            };
    }
}
