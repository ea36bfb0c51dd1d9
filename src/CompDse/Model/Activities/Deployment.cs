using System.Collections.Immutable;

namespace CompDse;

/// <summary>A host as its centre, and the factor by which it is faster than the reference.</summary>
internal sealed record Processor(Centre Centre, double Speed);

/// <summary>Each direction sends one message at a time. Null is a bandwidth without limit.</summary>
internal sealed record Connection(Distribution Delay, DataRate? Bandwidth);

/// <summary>
/// The design of a system that has no traces yet: hosts, the network between them, and activities. Every method returns
/// a new one.
/// </summary>
public sealed class Deployment
{
    private readonly State _state;

    private Deployment(State state) => _state = state;

    /// <summary>The name.</summary>
    public string Name => _state.Name;

    internal ImmutableList<(JobClass Jobs, Node Host, Activity Activity)> Activities => _state.Activities;

    /// <summary>A deployment without hosts yet.</summary>
    public static Deployment Named(string name) =>
        new(
            new(
                Names.Checked(name, "deployment"),
                ImmutableDictionary<Node, Processor>.Empty,
                ImmutableDictionary<(Node, Node), Connection>.Empty,
                null,
                []
            )
        );

    /// <summary>Adds a host. In the queueing network it is the <see cref="Centre"/> of its name.</summary>
    /// <param name="host">Its name.</param>
    /// <param name="cores">How many steps it computes at once; null for as many as are needed.</param>
    /// <param name="speed">By default 100%. At 200%, every demand takes half the time.</param>
    public Deployment AddHost(Node host, int? cores = 1, Ratio? speed = null) =>
        _state.Hosts.ContainsKey(host)
            ? throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a host '{host}' already. Rename one of the two."
            )
        : (speed?.Value ?? 1) is > 0 and < double.PositiveInfinity and var factor
            ? new(
                _state with
                {
                    Hosts = _state.Hosts.Add(
                        host,
                        new(cores is { } count ? Centre.Named(host.Name, count) : Centre.Delay(host.Name), factor)
                    ),
                }
            )
        : throw new CompDseException(
            ErrorCode.InvalidValue,
            $"host '{host}' cannot have a speed of {speed}. Give it more than 0%."
        );

    /// <summary>
    /// Connects every pair of hosts that has no link. A message takes its size over the bandwidth, and then the delay.
    /// </summary>
    public Deployment WithNetwork(Distribution delay, DataRate? bandwidth = null) =>
        new(_state with { Network = Checked(delay, bandwidth) });

    /// <summary>Connects two hosts in both directions, as <see cref="WithNetwork"/> does.</summary>
    public Deployment Link(Node a, Node b, Distribution delay, DataRate? bandwidth = null) =>
        new(
            _state with
            {
                Links = _state
                    .Links.SetItem((Known(a), Known(b)), Checked(delay, bandwidth))
                    .SetItem((b, a), Checked(delay, bandwidth)),
            }
        );

    /// <summary>Adds an activity, which each job of the class performs, beginning on a host.</summary>
    public Deployment Add(JobClass jobs, Node on, Activity activity) =>
        new(_state with { Activities = Activities.Add((jobs, Known(on), activity)) });

    /// <summary>The queueing network that predicts its performance.</summary>
    /// <exception cref="CompDseException">
    /// A host is unknown or cannot be reached, or a signal is never sent.
    /// </exception>
    public QueueingNetwork ToNetwork() => new Transformation(this).Network();

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal Processor ProcessorOf(Node host) => _state.Hosts[Known(host)];

    internal Connection Between(Node from, Node to) =>
        _state.Links.GetValueOrDefault((Known(from), Known(to)))
        ?? _state.Network
        ?? throw new CompDseException(
            ErrorCode.NoRoute,
            $"a message has no way from host '{from}' to '{to}'. Link the two, or give the deployment a network."
        );

    /// <summary>With all hosts faster, all delays shorter, and all bandwidths larger, each by its factor.</summary>
    internal Deployment Improved(double speed, double delay, double bandwidth)
    {
        return new(
            _state with
            {
                Hosts = _state.Hosts.ToImmutableDictionary(
                    host => host.Key,
                    host => host.Value with { Speed = host.Value.Speed * speed }
                ),
                Links = _state.Links.ToImmutableDictionary(link => link.Key, link => Better(link.Value)),
                Network = _state.Network is null ? null : Better(_state.Network),
            }
        );

        Connection Better(Connection old) =>
            new(
                old.Delay.Times(1 / delay),
                old.Bandwidth is { } rate ? new((long)(rate.BitsPerSecond * bandwidth)) : null
            );
    }

    private static Connection Checked(Distribution delay, DataRate? bandwidth) =>
        bandwidth is not { BitsPerSecond: <= 0 }
            ? new(delay, bandwidth)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network cannot have a bandwidth of {bandwidth}. Give it at least 1 bit/s."
            );

    private Node Known(Node host) =>
        _state.Hosts.ContainsKey(host)
            ? host
            : throw Spelling.Unknown("host", host.Name, _state.Hosts.Keys.Select(known => known.Name), "Add it first.");

    private sealed record State(
        string Name,
        ImmutableDictionary<Node, Processor> Hosts,
        ImmutableDictionary<(Node, Node), Connection> Links,
        Connection? Network,
        ImmutableList<(JobClass Jobs, Node Host, Activity Activity)> Activities
    );
}
