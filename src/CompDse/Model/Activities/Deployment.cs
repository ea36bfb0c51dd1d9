using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A host of a deployment: its service centre, and the factor by which it is faster than the reference.
/// </summary>
internal sealed record Processor(Centre Centre, double Speed);

/// <summary>
/// The design of a system that has no traces yet: hosts, the network between them, and activities. Every method returns
/// a new deployment.
/// </summary>
public sealed class Deployment
{
    private readonly State _state;

    private Deployment(State state) => _state = state;

    /// <summary>The name.</summary>
    public string Name => _state.Name;

    /// <summary>Each activity, with the class of the jobs that perform it and the host on which they begin.</summary>
    internal ImmutableList<(JobClass Jobs, Node Host, Activity Activity)> Activities => _state.Activities;

    /// <summary>Returns a deployment without hosts yet.</summary>
    public static Deployment Named(string name) =>
        new(new State(Names.Checked(name, "deployment"), Hosts: [], DeploymentTopology.Empty, Activities: []));

    /// <summary>
    /// Returns the deployment with the name, the hosts and the routes of a network. A message crosses each edge of its
    /// route whole, as it crosses any link of a deployment: it is not split into frames, and has no headers.
    /// </summary>
    /// <param name="network">The topology.</param>
    /// <param name="cores">
    /// Gives each host's cores, as for <see cref="AddHost"/>; by default every host has one.
    /// </param>
    /// <param name="speed">Gives each host's speed; by default 100%.</param>
    public static Deployment Of(Network network, Func<Node, int?>? cores = null, Func<Node, Ratio>? speed = null)
    {
        var hosts = ImmutableDictionary.CreateBuilder<Node, Processor>();
        foreach (var host in network.Hosts)
        {
            var coreCount = cores is null ? 1 : cores(host);
            hosts.Add(host, CreateProcessor(host, coreCount, speed?.Invoke(host)));
        }

        return new(new State(network.Name, hosts.ToImmutable(), DeploymentTopology.Of(network), Activities: []));
    }

    /// <summary>Adds a host. In the queueing network it is the <see cref="Centre"/> of its name.</summary>
    /// <param name="host">The host's name.</param>
    /// <param name="cores">How many steps the host computes at once; null for as many as are needed.</param>
    /// <param name="speed">By default 100%. At 200%, every demand takes half the time.</param>
    public Deployment AddHost(Node host, int? cores = 1, Ratio? speed = null)
    {
        if (_state.Hosts.ContainsKey(host))
            throw DuplicateError("host", host);
        if (_state.Topology.HasSwitch(host))
            throw DuplicateError("switch", host);

        var hosts = _state.Hosts.Add(host, CreateProcessor(host, cores, speed));
        return new(_state with { Hosts = hosts, Topology = _state.Topology.AddHost(host) });
    }

    /// <summary>
    /// Connects every pair of hosts that has no link and no other route. A message takes its size over the bandwidth,
    /// and then the delay.
    /// </summary>
    public Deployment WithNetwork(Distribution delay, DataRate? bandwidth = null) =>
        new(_state with { Topology = _state.Topology.WithFallback(CreateConnection(delay, bandwidth)) });

    /// <summary>Connects two hosts in both directions, as <see cref="WithNetwork"/> does.</summary>
    public Deployment Link(Node a, Node b, Distribution delay, DataRate? bandwidth = null)
    {
        CheckHost(a);
        CheckHost(b);
        return new(_state with { Topology = _state.Topology.Link(a, b, CreateConnection(delay, bandwidth)) });
    }

    /// <summary>Adds an activity, which each job of the class performs, beginning on a host.</summary>
    public Deployment Add(JobClass jobs, Node on, Activity activity)
    {
        CheckHost(on);
        return new(_state with { Activities = Activities.Add((jobs, on, activity)) });
    }

    /// <summary>Returns the queueing network that predicts the deployment's performance.</summary>
    /// <exception cref="CompDseException">
    /// A host is unknown or cannot be reached, or a signal is never sent.
    /// </exception>
    public QueueingNetwork ToNetwork() => new Transformation(this).ToNetwork();

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    internal Processor ProcessorOf(Node host)
    {
        CheckHost(host);
        return _state.Hosts[host];
    }

    /// <summary>
    /// The visits that take a message from one host to another. Each direction of a link is a service centre, which a
    /// delay centre follows.
    /// </summary>
    internal Route Crossing(Node from, Node to, DataSize size)
    {
        var visits = Route.Empty;
        foreach (var hop in HopsBetween(from, to))
        {
            if (hop.ForwardingDelay > Duration.Zero)
                visits = visits.Visit(Centre.Delay($"{hop.From} (forwarding)"), hop.ForwardingDelay);

            var linkName = $"{hop.From} -> {hop.To}";
            if (hop.Connection.Bandwidth is { } bandwidth)
            {
                var sendingTime = (size.TotalBytes * Picoseconds.PerByte(bandwidth)).Picoseconds;
                visits = visits.Visit(Centre.Named(linkName), sendingTime);
            }

            visits = visits.Visit(Centre.Delay($"{linkName} (delay)"), hop.Connection.Delay);
        }

        return visits;
    }

    /// <summary>The mean time that a message takes from one host to another if it need not wait for a link.</summary>
    internal Duration MeanCrossingTime(Node from, Node to, DataSize size)
    {
        var time = Duration.Zero;
        foreach (var hop in HopsBetween(from, to))
        {
            var sendingTime = (size.TotalBytes * Picoseconds.PerByte(hop.Connection.Bandwidth)).Picoseconds;
            time += hop.ForwardingDelay + sendingTime + hop.Connection.Delay.Mean;
        }

        return time;
    }

    /// <summary>Makes all hosts faster, all delays shorter and all bandwidths larger, each by its factor.</summary>
    internal Deployment Improved(double speed, double delay, double bandwidth)
    {
        var fasterHosts = _state.Hosts.ToImmutableDictionary(
            host => host.Key,
            host => host.Value with { Speed = host.Value.Speed * speed }
        );
        return new(_state with { Hosts = fasterHosts, Topology = _state.Topology.Improve(delay, bandwidth) });
    }

    private static Processor CreateProcessor(Node host, int? cores, Ratio? speed)
    {
        var factor = speed?.Value ?? 1;
        if (factor <= 0 || !double.IsFinite(factor))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"host '{host}' cannot have a speed of {speed}. Give it more than 0%."
            );
        }

        var centre = cores is { } count ? Centre.Named(host.Name, count) : Centre.Delay(host.Name);
        return new Processor(centre, factor);
    }

    private static Connection CreateConnection(Distribution delay, DataRate? bandwidth)
    {
        if (bandwidth is { BitsPerSecond: <= 0 })
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network cannot have a bandwidth of {bandwidth}. Give it at least 1 bit/s."
            );
        }

        return new Connection(delay, bandwidth);
    }

    private static CompDseException DuplicateError(string kind, Node node) =>
        new(ErrorCode.DuplicateName, $"there is a {kind} '{node}' already. Rename one of the two.");

    private List<DeploymentHop> HopsBetween(Node from, Node to)
    {
        CheckHost(from);
        CheckHost(to);
        return _state.Topology.Route(from, to);
    }

    private void CheckHost(Node host)
    {
        if (!_state.Hosts.ContainsKey(host))
            throw Spelling.Unknown("host", host.Name, _state.Hosts.Keys.Select(known => known.Name), "Add it first.");
    }

    private sealed record State(
        string Name,
        ImmutableDictionary<Node, Processor> Hosts,
        DeploymentTopology Topology,
        ImmutableList<(JobClass Jobs, Node Host, Activity Activity)> Activities
    );
}
