namespace CompDse;

/// <summary>Finds the switches and links at which the messages of tasks queue faster than they can be sent.</summary>
internal static class NetworkLoad
{
    public static IEnumerable<Overload> Of(Design design, JobRates rates)
    {
        if (!design.Platform.SwitchSpecs.Any(spec => spec.HasQueues))
            return [];

        var uses = UsesOf(design, rates).Where(use => use.HasQueue);
        var overloads = uses.GroupBy(use => use.Queue, use => use.Share)
            .Select(queue =>
                TaskLoad.IfAboveFull(
                    queue.Sum(),
                    $"{queue.Key} is overloaded: the messages of tasks need {{0}} of its bandwidth. "
                        + "Raise the bandwidth, send less, or map the writer and its readers to one host."
                )
            );
        return overloads.OfType<Overload>();
    }

    /// <summary>
    /// The switches that get more than their bandwidth but have no queue. They carry any load without a wait, as no
    /// real network does.
    /// </summary>
    public static IEnumerable<Overload> WithoutQueues(Design design)
    {
        var uses = UsesOf(design, new JobRates(design, countsWhatCanBeShed: true)).Where(use => !use.HasQueue);
        var overloads = uses.GroupBy(use => use.Queue, use => use.Share)
            .Select(entry =>
                TaskLoad.IfAboveFull(
                    entry.Sum(),
                    $"the messages of tasks need {{0}} of the bandwidth of {entry.Key}, but its model has no queue, "
                        + "so their times and bounds may be far too low. "
                        + "Give it the model latency-rate for a shared bus, or ethernet for a switch."
                )
            );
        return overloads.OfType<Overload>();
    }

    private static IEnumerable<QueueUse> UsesOf(Design design, JobRates rates) =>
        design.TaskGraph.Tasks.SelectMany(task => UsesOf(task, design, rates));

    private static IEnumerable<QueueUse> UsesOf(TaskNode task, Design design, JobRates rates)
    {
        var graph = design.TaskGraph;
        var jobsPerPicosecond = rates.OfTask(task) / 1.Seconds.TotalPicoseconds;
        foreach (var write in task.Writes)
        {
            foreach (var inbox in graph.Topics[graph.Outlets[write.Outlet].Topic].Inboxes)
            {
                if (RouteBetween(task.Process, graph.Inboxes[inbox].Process, design) is not { } route)
                    continue;

                foreach (var use in UsesAlong(route, write.Bytes, design.Platform))
                {
                    yield return use with
                    {
                        Share = use.Share * write.MeanCount * jobsPerPicosecond,
                    };
                }
            }
        }
    }

    /// <summary>The route between the hosts of two processes, or null if they share a host or have no route.</summary>
    private static SwitchedRoute? RouteBetween(int source, int target, Design design)
    {
        var topology = design.Platform.Topology;
        if (!topology.TryFindHost(design.HostNameOf(source) ?? "", out var from))
            return null;
        if (!topology.TryFindHost(design.HostNameOf(target) ?? "", out var to) || from == to)
            return null;

        return topology.Route(from, to, via: null) is { } hops ? new(design.Platform, from, to, hops) : null;
    }

    /// <summary>The picoseconds for which one message takes each switch or link of its route.</summary>
    private static IEnumerable<QueueUse> UsesAlong(SwitchedRoute route, long bytes, Platform platform)
    {
        for (var position = 0; position < route.Length; position++)
        {
            var spec = route.SwitchAt(position);
            var perByte = Picoseconds.PerByte(spec.Rate);
            if (!route.IsEthernetAt(position))
            {
                yield return new($"switch '{spec.Name}'", bytes * perByte, spec.HasQueues);
                continue;
            }

            var wireBytes = BytesOnWire(bytes, spec.Framing);
            if (!route.IsEthernetAt(position - 1))
                yield return new(LinkBetween(position - 1, position), wireBytes * perByte);

            var nextRate = route.IsEthernetAt(position + 1) ? route.SwitchAt(position + 1).Rate : null;
            yield return new(
                LinkBetween(position, position + 1),
                wireBytes * Math.Max(perByte, Picoseconds.PerByte(nextRate))
            );
        }

        string LinkBetween(int from, int to) => $"the link from '{NameAt(from)}' to '{NameAt(to)}'";

        string NameAt(int position)
        {
            var isSwitch = position >= 0 && position < route.Length;
            return isSwitch ? route.SwitchAt(position).Name : platform.HostSpecs[route.NodeAt(position)].Name;
        }
    }

    private static double BytesOnWire(long bytes, Framing framing)
    {
        var fullFrames = framing.FramesOf(bytes) - 1;
        var lastFrame = framing.OnWire(bytes - (fullFrames * framing.MostPayload));
        return ((double)fullFrames * (framing.OnWire(framing.MostPayload) + framing.Gap)) + lastFrame + framing.Gap;
    }

    private readonly record struct QueueUse(string Queue, double Share, bool HasQueue = true);
}
