namespace CompDse;

/// <summary>
/// Builds the activity of one federate's main thread. Simulated time is counted in tokens. A request to advance the
/// time gives each other federate the tokens of that time step, and the thread continues once it has taken as many
/// tokens from each of them. The lookahead is the tokens that each pool starts with.
/// </summary>
internal sealed class FederateMainThread(Federation federation, Federate federate)
{
    /// <summary>
    /// A random time step has one of this many lengths, which together have 96% of the variance of an exponential
    /// distribution.
    /// </summary>
    private const int RandomLengthCount = 24;

    /// <summary>
    /// With random time steps, the longer of two federates' mean steps has this many tokens. They are so many that two
    /// times hardly ever tie.
    /// </summary>
    private const double TokensPerMeanStep = 1e7;

    /// <summary>More tokens than a run can need.</summary>
    private const long UnlimitedTokens = 1L << 60;

    private readonly List<FederationMember> _peers =
    [
        .. federation.Members.Where(member => member.Federate != federate),
    ];

    public Activity ToActivity() => federation.HasRandomEventTimes ? RunInRandomSteps() : RunInEvenSteps();

    /// <summary>
    /// Cuts an exponential distribution with a mean of one into <see cref="RandomLengthCount"/> equally likely
    /// intervals, and gives the mean within one of them.
    /// </summary>
    private static double MeanOfExponentialInterval(int interval)
    {
        var intervalsFromHere = RandomLengthCount - interval;
        return RandomLengthCount * (MomentOfTail(intervalsFromHere) - MomentOfTail(intervalsFromHere - 1));
    }

    /// <summary>The integral of x exp(-x) over the last intervals of the exponential distribution.</summary>
    private static double MomentOfTail(int intervals)
    {
        if (intervals == 0)
            return 0;

        // For a tail that has the probability p, the integral is p (1 - ln p).
        var probability = (double)intervals / RandomLengthCount;
        return probability * (1 - Math.Log(probability));
    }

    private Activity RunInEvenSteps()
    {
        var round = Activity
            .Empty.Compute(federate.RetrieveDemand)
            .Then(AdvanceTime(length: 1))
            .Then(ProcessOwnEvent());
        return Activity.Empty.Repeat(federate.TimeAdvances, round);
    }

    private Activity RunInRandomSteps()
    {
        var advances = new List<(double Probability, Activity Steps)>();
        for (var interval = 0; interval < RandomLengthCount; interval++)
        {
            var length = MeanOfExponentialInterval(interval);
            advances.Add((1.0 / RandomLengthCount, AdvanceTime(length)));
        }

        var round = Activity.Empty.Compute(federate.RetrieveDemand).Branch(advances).Then(ProcessOwnEvent());
        var run = Activity.Empty.Repeat(federate.TimeAdvances, round);

        // Random steps do not add up to the same time in every federate, so a federate that has ended tells its peers
        // not to wait for it.
        foreach (var peer in _peers)
            run = run.Then(SendTimeRequest(peer, UnlimitedTokens));
        return run;
    }

    /// <summary>
    /// Requests a time step, waits until no peer can send an earlier event, and handles the events that were received
    /// for the step.
    /// </summary>
    /// <param name="length">The step's length as a multiple of the federate's mean step.</param>
    private Activity AdvanceTime(double length)
    {
        var requests = Activity.Empty;
        var waits = Activity.Empty;
        foreach (var peer in _peers)
        {
            var exactTokens = length * TokensInWholeRun(peer.Federate) / federate.TimeAdvances;
            var tokens = Math.Max(1, (long)Math.Round(exactTokens));
            requests = requests.Then(SendTimeRequest(peer, tokens));

            var peerTime = TimePool(sender: peer.Federate, receiver: federate);
            waits = waits.Add(new(StepKind.Allocate) { Station = peerTime, Count = tokens });
        }

        var receivedEvents = length * federate.Received / federate.TimeAdvances;
        var handleEvent = Activity.Empty.Compute(federate.RetrieveDemand).Compute(federate.ProcessDemand);
        return requests.Then(waits).Repeat(receivedEvents, handleEvent);
    }

    /// <summary>Processes one of the federate's own events, which may send events to its peers.</summary>
    private Activity ProcessOwnEvent()
    {
        var steps = Activity.Empty.Compute(federate.ProcessDemand);
        foreach (var peer in _peers)
        {
            var eventsToPeer = federate.Sent * ShareOfEventsReceivedBy(peer.Federate) / federate.TimeAdvances;
            steps = steps.Repeat(eventsToPeer, SendMessage(peer, effect: Activity.Empty));
        }

        return steps;
    }

    /// <summary>Tells a peer that this federate's time advances by that many tokens.</summary>
    private Activity SendTimeRequest(FederationMember peer, long tokens)
    {
        var ownTime = TimePool(sender: federate, receiver: peer.Federate);
        var release = Activity.Empty.Add(new(StepKind.Release) { Station = ownTime, Count = tokens });
        return SendMessage(peer, effect: release);
    }

    /// <summary>Sends a message, which has its effect once the peer's listener thread has handled it.</summary>
    private Activity SendMessage(FederationMember peer, Activity effect)
    {
        var receiver = peer.Federate;

        // The listener is one thread, so it handles one callback at a time.
        var listener = TokenPool.Named($"{receiver} listener", tokens: 1);
        var callback = Activity
            .Empty.Allocate(listener)
            .Compute(receiver.CallbackDemand)
            .Release(listener)
            .Then(effect);

        var transfer = Activity.Empty.Transfer(peer.Host, federation.MessageSize);
        var delivery = transfer.Start(JobClass.Named($"{receiver}.LT"), callback);
        return Activity.Empty.Start(JobClass.Named($"{federate}.HLA"), delivery);
    }

    /// <summary>
    /// The number of tokens that stand for the whole simulated time between this federate and a peer.
    /// </summary>
    private double TokensInWholeRun(Federate peer)
    {
        if (federation.HasRandomEventTimes)
            return TokensPerMeanStep * Math.Min(federate.TimeAdvances, peer.TimeAdvances);

        // With n and m even steps, n x m tokens give the steps of both federates a whole number of tokens.
        return (double)federate.TimeAdvances * peer.TimeAdvances;
    }

    /// <summary>
    /// The pool that holds how far the sender's time is ahead of the receiver's, as the receiver knows it.
    /// </summary>
    private TokenPool TimePool(Federate sender, Federate receiver)
    {
        var peer = sender == federate ? receiver : sender;

        // For even steps, the order of the factors decides how a half is rounded, and stored checkpoints depend on
        // that.
        var lookaheadTokens = federation.HasRandomEventTimes
            ? federation.Lookahead * TokensInWholeRun(peer)
            : federation.Lookahead * sender.TimeAdvances * receiver.TimeAdvances;
        return TokenPool.OfSignals($"time of {sender} at {receiver}", (long)Math.Round(lookaheadTokens));
    }

    /// <summary>The share that a federate receives of all the events that the other federates send.</summary>
    private double ShareOfEventsReceivedBy(Federate receiver)
    {
        var sentByOthers = federation.Members.Sum(member => (long)member.Federate.Sent) - receiver.Sent;
        if (receiver.Received > sentByOthers)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"federate '{receiver}' receives {receiver.Received} events, but the others send {sentByOthers}. "
                    + "Correct the counts."
            );
        }

        return receiver.Received / (double)Math.Max(1, sentByOthers);
    }
}
