using System.Collections.Immutable;

namespace CompDse;

/// <summary>An HLA federation with conservative time management and no central server. Every method returns a new one.</summary>
public sealed class Federation
{
    private readonly State _state;

    private Federation(State state) => _state = state;

    /// <summary>The federates, in the order in which they were added.</summary>
    public IReadOnlyList<Federate> Federates => [.. Members.Select(member => member.Federate)];

    internal Deployment Platform => _state.Platform;

    internal ImmutableList<(Federate Federate, Node Host)> Members => _state.Members;

    /// <summary>A federation without federates yet, and without lookahead.</summary>
    /// <param name="platform">The hosts and their network. Any activities that it has run beside the federates.</param>
    /// <param name="messageSize">That of every request and event.</param>
    public static Federation On(Deployment platform, DataSize messageSize) => new(new(platform, messageSize, 0, []));

    /// <summary>Adds a federate. Several may share a host.</summary>
    public Federation Add(Federate federate, Node on) => Members.Exists(member => member.Federate.Name == federate.Name)
        ? throw new CompDseException(ErrorCode.DuplicateName, $"there is a federate '{federate}' already. Rename one of the two.")
        : Members.Count >= Limits.FederatesInAFederation
            ? throw new CompDseException(ErrorCode.InvalidValue, $"a federation has at most {Limits.FederatesInAFederation} federates. Join some.")
            : new(_state with { Members = Members.Add((federate, on)) });

    /// <summary>How far a federate may be ahead of the others, as a share of all the time that is simulated.</summary>
    public Federation WithLookahead(Ratio share) => share.Value is >= 0 and <= 1
        ? new(_state with { Lookahead = share.Value })
        : throw new CompDseException(ErrorCode.InvalidValue, $"a lookahead cannot be {share} of the simulated time. Give 0% to 100%.");

    /// <summary>The mean time of a message between two hosts, if it need not wait: the latency, and its size over the capacity.</summary>
    public Duration NetworkTime(Node from, Node to) => from == to
        ? Duration.Zero
        : Platform.Between(from, to) is var (latency, capacity)
            ? latency.Mean + (_state.MessageSize.TotalBytes * Simulation.Picoseconds.PerByte(capacity)).Picoseconds
            : default;

    /// <summary>Its queueing network. A federate has the job classes <c>NAME.MT</c>, <c>NAME.HLA</c> and <c>NAME.LT</c>.</summary>
    public QueueingNetwork ToNetwork() => NetworkOn(Platform);

    /// <summary>How long it takes, what holds it back, and whether one host would be faster.</summary>
    public FederationPrediction Predict() => new(this);

    internal QueueingNetwork NetworkOn(Deployment platform) => Members
        .Aggregate(platform, (next, member) => next.Add(JobClass.Once($"{member.Federate}.MT"), member.Host, MainThread(member.Federate)))
        .ToNetwork();

    private Activity MainThread(Federate own)
    {
        var (others, advances) = (Members.RemoveAll(member => member.Federate == own), (double)own.TimeAdvances);
        var (request, wait, send) = (Activity.Empty, Activity.Empty, Activity.Empty);
        foreach (var (other, host) in others)
        {
            request = request.Then(Message(own, other, host, Activity.Empty.Release(Progress(own, other), other.TimeAdvances)));
            wait = wait.Allocate(Progress(other, own), other.TimeAdvances);
            send = send.Repeat(own.Sent * ShareOfEvents(other) / advances, Message(own, other, host, Activity.Empty));
        }

        var received = Activity.Empty.Compute(own.Retrieve).Compute(own.Process);
        return Activity.Empty.Repeat(
            advances, Activity.Empty.Compute(own.Retrieve).Then(request).Then(wait).Repeat(own.Received / advances, received).Compute(own.Process).Then(send));
    }

    // Both cover the same simulated time in even steps. With n and m advances, that time is n x m tokens: the first gains m with each of
    // its requests, and the second needs n for each of its own.
    private TokenPool Progress(Federate of, Federate seenBy) =>
        TokenPool.OfSignals($"time of {of} at {seenBy}", (long)Math.Round(_state.Lookahead * of.TimeAdvances * seenBy.TimeAdvances));

    // The listener is one thread, so it handles one callback at a time.
    private Activity Message(Federate from, Federate to, Node host, Activity effect)
    {
        var listener = TokenPool.Named($"{to} listener", 1);
        var callback = Activity.Empty.Allocate(listener).Compute(to.Callback).Release(listener).Then(effect);
        return Activity.Empty.Start(
            JobClass.Named($"{from}.HLA"), Activity.Empty.Transfer(host, _state.MessageSize).Start(JobClass.Named($"{to}.LT"), callback));
    }

    /// <summary>Of the events that the others send, the share that reaches one federate.</summary>
    private double ShareOfEvents(Federate receiver) =>
        Members.Sum(member => (long)member.Federate.Sent) - receiver.Sent is var sent && receiver.Received <= sent
        ? receiver.Received / (double)Math.Max(1, sent)
        : throw new CompDseException(
            ErrorCode.InvalidValue, $"federate '{receiver}' receives {receiver.Received} events, but the others send {sent}. Correct the counts.");

    private sealed record State(Deployment Platform, DataSize MessageSize, double Lookahead, ImmutableList<(Federate Federate, Node Host)> Members);
}
