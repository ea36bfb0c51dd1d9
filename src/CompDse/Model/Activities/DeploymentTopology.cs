using System.Collections.Immutable;

namespace CompDse;

/// <summary>One direction of a deployment's link, which sends one message at a time.</summary>
/// <param name="Delay">The time that a message takes after it has been sent.</param>
/// <param name="Bandwidth">The rate of sending, or null if it has no limit.</param>
internal sealed record Connection(Distribution Delay, DataRate? Bandwidth);

/// <summary>One step of a message's route through a deployment.</summary>
/// <param name="From">The node that sends.</param>
/// <param name="To">The node that receives.</param>
/// <param name="ForwardingDelay">The time for which <paramref name="From"/> first holds the message.</param>
/// <param name="Connection">The link between the two nodes.</param>
internal sealed record DeploymentHop(Node From, Node To, Duration ForwardingDelay, Connection Connection);

/// <summary>The nodes and links of a <see cref="Deployment"/>, and the routes of their <see cref="Graph"/>.</summary>
internal sealed class DeploymentTopology(
    ImmutableList<NodeSpec> nodes,
    ImmutableDictionary<NodePair, Connection> links,
    Connection? fallback,
    bool hostsForward
)
{
    /// <summary>
    /// The topology to which a deployment's hosts and links are added by hand. Its hosts never forward.
    /// </summary>
    public static DeploymentTopology Empty { get; } = new([], [], fallback: null, hostsForward: false);

    private Graph Graph => field ??= BuildGraph();

    /// <summary>Returns the topology that has a network's nodes, edges and routes.</summary>
    public static DeploymentTopology Of(Network network)
    {
        // No route takes the slower of two parallel edges, so only the fastest becomes a link.
        var links = ImmutableDictionary.CreateBuilder<NodePair, Connection>();
        foreach (var edge in network.Edges.OrderByDescending(edge => edge.Bandwidth))
            links.TryAdd(new NodePair(edge.Source, edge.Target), new Connection(edge.Delay, edge.Bandwidth));

        return new DeploymentTopology([.. network.Nodes], links.ToImmutable(), fallback: null, hostsForward: true);
    }

    public bool HasSwitch(Node node) => nodes.Exists(spec => spec.IsSwitch && spec.Node == node);

    public DeploymentTopology AddHost(Node host) =>
        new(nodes.Add(new NodeSpec(host, IsSwitch: false, Duration.Zero)), links, fallback, hostsForward);

    /// <summary>Links two nodes in both directions, in place of any link that they have.</summary>
    public DeploymentTopology Link(Node a, Node b, Connection connection) =>
        new(
            nodes,
            links.SetItem(new NodePair(a, b), connection).SetItem(new NodePair(b, a), connection),
            fallback,
            hostsForward
        );

    /// <summary>Sets the connection of every pair of hosts between which the links give no route.</summary>
    public DeploymentTopology WithFallback(Connection connection) => new(nodes, links, connection, hostsForward);

    /// <summary>Divides every delay by one factor, and multiplies every bandwidth by the other.</summary>
    public DeploymentTopology Improve(double delayFactor, double bandwidthFactor)
    {
        var fasterNodes = nodes.ConvertAll(node => node with { Delay = node.Delay * (1 / delayFactor) });
        var fasterLinks = links.ToImmutableDictionary(link => link.Key, link => Faster(link.Value));
        var fasterFallback = fallback is null ? null : Faster(fallback);
        return new DeploymentTopology(fasterNodes, fasterLinks, fasterFallback, hostsForward);

        Connection Faster(Connection connection)
        {
            var delay = connection.Delay.ScaledBy(1 / delayFactor);
            if (connection.Bandwidth is not { } bandwidth)
                return new Connection(delay, Bandwidth: null);

            return new Connection(delay, new DataRate((long)(bandwidth.BitsPerSecond * bandwidthFactor)));
        }
    }

    /// <summary>The hops of a message from one host to another. A message within a host has none.</summary>
    /// <exception cref="CompDseException">Neither the links nor a fallback connect the hosts.</exception>
    public List<DeploymentHop> Route(Node from, Node to)
    {
        var edges = Graph.FindRoute(Graph.IndexOf(from), Graph.IndexOf(to));
        if (edges is not null)
            return edges.ConvertAll(edge => HopOn(edge, from));

        if (fallback is null)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"a message has no way from host '{from}' to '{to}'. Link the two, or give the deployment a network."
            );
        }

        return [new DeploymentHop(from, to, Duration.Zero, fallback)];
    }

    private DeploymentHop HopOn(int edge, Node origin)
    {
        var sender = Graph.Nodes[Graph.Sources[edge]];
        var receiver = Graph.Edges[edge].Target;
        var forwardingDelay = sender.Node == origin ? Duration.Zero : sender.Delay;
        return new DeploymentHop(sender.Node, receiver, forwardingDelay, links[new NodePair(sender.Node, receiver)]);
    }

    private Graph BuildGraph()
    {
        var edges = links.Keys.Select(ends => Edge.WithoutBandwidth(ends.Source, ends.Target));
        return Graph.Of([.. nodes], [.. edges], hostsForward);
    }
}
