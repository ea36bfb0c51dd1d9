namespace CompDse;

/// <summary>
/// Finds all the channels and topics of a design that have no route. Loading the design would stop at the first, but
/// their number shows a search which way is better.
/// </summary>
internal static class UnroutableChannels
{
    /// <summary>
    /// One clause for each channel, and each reader of a topic, that carries messages between two hosts without a
    /// route.
    /// </summary>
    public static IEnumerable<string> In(Design design)
    {
        var topology = design.Platform.Topology;

        // Usually all hosts reach each other, and then no channel needs to be looked at.
        var hosts = Enumerable.Range(0, topology.Hosts.Length);
        if (hosts.All(from => hosts.All(to => HasRoute(from, to))))
            yield break;

        var script = Script.Of(design);
        foreach (var (channel, ends) in design.Workload.Wiring.Index())
        {
            // An endpoint has a negative index, and needs no route.
            var isBetweenProcesses = ends is { Source: >= 0, Target: >= 0 };
            if (!isBetweenProcesses || script.MessagesOn(channel) == 0 || !script.TakesPart(ends.Target))
                continue;

            if (HostOf(ends.Source) is { } from && HostOf(ends.Target) is { } to && !HasRoute(from, to))
                yield return $"channel '{design.Workload.Channels[channel]}' has no route";
        }

        var graph = design.Workload.TaskSet.IsEmpty ? null : design.TaskGraph;
        foreach (var link in graph?.Links.Skip(design.Workload.Channels.Count) ?? [])
        {
            var inbox = graph!.Inboxes[link.Inbox];
            if (HostOf(link.SourceProcess) is { } from && HostOf(inbox.Process) is { } to && !HasRoute(from, to))
                yield return $"topic '{graph.Topics[inbox.Topic].Name}' has no route to '{graph.NameOf(inbox.Reader)}'";
        }

        bool HasRoute(int from, int to) => from == to || topology.Route(from, to, via: null) is not null;

        int? HostOf(int process) =>
            design.HostNameOf(process) is { } name && topology.TryFindHost(name, out var host) ? host : null;
    }
}
