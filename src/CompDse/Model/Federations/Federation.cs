using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// An HLA federation with conservative time management and no central server. Every method returns a new one.
/// </summary>
public sealed class Federation
{
    private readonly State _state;

    private Federation(State state) => _state = state;

    /// <summary>The federates, in the order in which they were added.</summary>
    public IReadOnlyList<Federate> Federates => [.. Members.Select(member => member.Federate)];

    internal Deployment Platform => _state.Platform;

    internal ImmutableList<(Federate Federate, Node Host)> Members => _state.Members;

    internal DataSize MessageSize => _state.MessageSize;

    /// <summary>As a share of the simulated time.</summary>
    internal double Lookahead => _state.Lookahead;

    internal bool HasRandomEventTimes => _state.HasRandomEventTimes;

    /// <summary>A federation without federates yet, and without lookahead.</summary>
    /// <param name="platform">The hosts and their network. Any activities that it has run beside the federates.</param>
    /// <param name="messageSize">That of every request and event.</param>
    public static Federation On(Deployment platform, DataSize messageSize) => new(new(platform, messageSize, []));

    /// <summary>Adds a federate. Several may share a host.</summary>
    public Federation Add(Federate federate, Node on) =>
        Members.Exists(member => member.Federate.Name == federate.Name)
            ? throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a federate '{federate}' already. Rename one of the two."
            )
        : Members.Count >= Limits.FederatesInAFederation
            ? throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a federation has at most {Limits.FederatesInAFederation} federates. Join some."
            )
        : new(_state with { Members = Members.Add((federate, on)) });

    /// <summary>How far a federate may be ahead of the others, as a share of all the time that is simulated.</summary>
    public Federation WithLookahead(Ratio share) =>
        share.Value is >= 0 and <= 1
            ? new(_state with { Lookahead = share.Value })
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a lookahead cannot be {share} of the simulated time. Give 0% to 100%."
            );

    /// <summary>How far a federate may be ahead of the others, as a time on the simulation's own clock.</summary>
    /// <param name="lookahead">The least time from an event to any event that it causes in another federate.</param>
    /// <param name="simulatedTime">The time on that clock which the whole run covers.</param>
    public Federation WithLookahead(Duration lookahead, Duration simulatedTime) =>
        WithLookahead(lookahead.TotalSeconds, simulatedTime.TotalSeconds);

    /// <summary>
    /// How far a federate may be ahead of the others, in a simulation of more than the 106 days that a
    /// <see cref="Duration"/> holds.
    /// </summary>
    /// <inheritdoc cref="WithLookahead(Duration, Duration)" path="/param"/>
    public Federation WithLookahead(TimeSpan lookahead, TimeSpan simulatedTime) =>
        WithLookahead(lookahead.TotalSeconds, simulatedTime.TotalSeconds);

    /// <summary>
    /// Has each federate's own events fall at random on the simulation's clock, as in a Poisson process, and not in
    /// even steps.
    /// </summary>
    public Federation WithRandomEventTimes() => new(_state with { HasRandomEventTimes = true });

    /// <summary>
    /// The mean time of a message between two hosts, if it need not wait: the latency, and its size over the capacity.
    /// </summary>
    public Duration NetworkTime(Node from, Node to) =>
        from == to ? Duration.Zero
        : Platform.Between(from, to) is var (latency, capacity)
            ? latency.Mean + (_state.MessageSize.TotalBytes * Picoseconds.PerByte(capacity)).Picoseconds
        : default;

    /// <summary>
    /// Its queueing network. A federate has the job classes <c>NAME.MT</c>, <c>NAME.HLA</c> and <c>NAME.LT</c>.
    /// </summary>
    public QueueingNetwork ToNetwork() => NetworkOn(Platform);

    /// <summary>How long it takes, what holds it back, and whether one host would be faster.</summary>
    public FederationPrediction Predict() => new(this);

    internal QueueingNetwork NetworkOn(Deployment platform) =>
        Members
            .Aggregate(platform, (next, member) =>
                next.Add(
                    JobClass.Once($"{member.Federate}.MT"),
                    member.Host,
                    new MainThread(this, member.Federate).Steps()
                )
            )
            .ToNetwork();

    private Federation WithLookahead(double seconds, double simulatedSeconds) =>
        simulatedSeconds > 0 && seconds >= 0 && seconds <= simulatedSeconds
            ? WithLookahead(new Ratio(seconds / simulatedSeconds))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                FormattableString.Invariant(
                    $"a lookahead cannot be {seconds} s of a simulated time of {simulatedSeconds} s. "
                ) + "Give a simulated time above zero, and a lookahead from zero up to that time."
            );

    private sealed record State(
        Deployment Platform,
        DataSize MessageSize,
        ImmutableList<(Federate Federate, Node Host)> Members
    )
    {
        public double Lookahead { get; init; }

        public bool HasRandomEventTimes { get; init; }
    }
}
