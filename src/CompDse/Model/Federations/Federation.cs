using System.Collections.Immutable;
using static System.FormattableString;

namespace CompDse;

/// <summary>
/// An HLA federation with conservative time management and no central server. Every method returns a new federation.
/// </summary>
public sealed partial class Federation
{
    private readonly State _state;

    private Federation(State state) => _state = state;

    /// <summary>The federates, in the order in which they were added.</summary>
    public IReadOnlyList<Federate> Federates => [.. Members.Select(member => member.Federate)];

    internal Deployment Platform => _state.Platform;

    internal ImmutableList<FederationMember> Members => _state.Members;

    internal DataSize MessageSize => _state.MessageSize;

    /// <summary>The lookahead as a share of the simulated time.</summary>
    internal double Lookahead => _state.Lookahead;

    internal bool HasRandomEventTimes => _state.HasRandomEventTimes;

    /// <summary>A federation that has no federates yet, and no lookahead.</summary>
    /// <param name="platform">The hosts and their network. Any activities that it has run beside the federates.</param>
    /// <param name="messageSize">The size of every request and event.</param>
    public static Federation On(Deployment platform, DataSize messageSize) =>
        new(new State(platform, messageSize, Members: []));

    /// <summary>Adds a federate on a host. Several federates may share a host.</summary>
    public Federation Add(Federate federate, Node on)
    {
        if (Members.Exists(member => member.Federate.Name == federate.Name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a federate '{federate}' already. Rename one of the two."
            );
        }

        if (Members.Count >= Limits.FederatesInAFederation)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a federation has at most {Limits.FederatesInAFederation} federates. Join some."
            );
        }

        return new(_state with { Members = Members.Add(new FederationMember(federate, on)) });
    }

    /// <summary>Sets how far a federate may be ahead of the others, as a share of the whole simulated time.</summary>
    public Federation WithLookahead(Ratio share)
    {
        if (share.Value is not (>= 0 and <= 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a lookahead cannot be {share} of the simulated time. Give 0% to 100%."
            );
        }

        return new(_state with { Lookahead = share.Value });
    }

    /// <summary>Sets how far a federate may be ahead of the others, as a time on the simulation's own clock.</summary>
    /// <param name="lookahead">The least time from an event to any event that it causes in another federate.</param>
    /// <param name="simulatedTime">The time that the whole run covers on the simulation's clock.</param>
    public Federation WithLookahead(Duration lookahead, Duration simulatedTime) =>
        WithLookaheadInSeconds(lookahead.TotalSeconds, simulatedTime.TotalSeconds);

    /// <summary>
    /// Sets how far a federate may be ahead of the others, for a simulation of more than the 106 days that a
    /// <see cref="Duration"/> holds.
    /// </summary>
    /// <inheritdoc cref="WithLookahead(Duration, Duration)" path="/param"/>
    public Federation WithLookahead(TimeSpan lookahead, TimeSpan simulatedTime) =>
        WithLookaheadInSeconds(lookahead.TotalSeconds, simulatedTime.TotalSeconds);

    /// <summary>
    /// Makes each federate's own events fall at random on the simulation's clock, as in a Poisson process, and not in
    /// even steps.
    /// </summary>
    public Federation WithRandomEventTimes() => new(_state with { HasRandomEventTimes = true });

    /// <summary>
    /// The mean time that a message takes between two hosts if it need not wait: the network's delay, plus the
    /// message's size over the bandwidth, summed over the links of its route.
    /// </summary>
    public Duration NetworkTime(Node from, Node to) => Platform.MeanCrossingTime(from, to, MessageSize);

    /// <summary>
    /// Makes the federation's queueing network. Each federate has the job classes <c>NAME.MT</c> for its main thread,
    /// <c>NAME.HLA</c> for its requests, and <c>NAME.LT</c> for its listener thread.
    /// </summary>
    public QueueingNetwork ToNetwork() => ToNetworkOn(Platform);

    /// <summary>Makes the queueing network that the federation would have on another platform.</summary>
    internal QueueingNetwork ToNetworkOn(Deployment platform)
    {
        var deployment = platform;
        foreach (var (federate, host) in Members)
        {
            var jobClass = JobClass.Once($"{federate}.MT");
            var mainThread = new FederateMainThread(this, federate);
            deployment = deployment.Add(jobClass, host, mainThread.ToActivity());
        }

        return deployment.ToNetwork();
    }

    private Federation WithLookaheadInSeconds(double lookahead, double simulatedTime)
    {
        if (simulatedTime <= 0 || lookahead < 0 || lookahead > simulatedTime)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                Invariant($"a lookahead cannot be {lookahead} s of a simulated time of {simulatedTime} s. ")
                    + "Give a simulated time above zero, and a lookahead from zero up to that time."
            );
        }

        return WithLookahead(new Ratio(lookahead / simulatedTime));
    }

    /// <summary>The federation's values, in a record so that each method can copy them with one change.</summary>
    private sealed record State(Deployment Platform, DataSize MessageSize, ImmutableList<FederationMember> Members)
    {
        public double Lookahead { get; init; }

        public bool HasRandomEventTimes { get; init; }
    }
}
