namespace CompDse;

/// <summary>
/// What the main thread of one federate does. Simulated time is counted in tokens. A request to advance the time gives
/// each other federate the tokens of that step, and the thread goes on once it has taken as many from each of them. The
/// lookahead is a head start.
/// </summary>
internal sealed class MainThread(Federation federation, Federate own)
{
    /// <summary>
    /// A random step has one of this many lengths, which together have 96% of the variance of an exponential
    /// distribution.
    /// </summary>
    private const int RandomLengths = 24;

    /// <summary>
    /// The tokens in the longest mean step of a federation with random steps. They are so many that two times hardly
    /// ever tie.
    /// </summary>
    private const double TokensInAStep = 1e7;

    /// <summary>More tokens than a run can need.</summary>
    private const long AllTime = 1L << 60;

    private readonly List<(Federate Federate, Node Host)> _others =
    [
        .. federation.Members.Where(member => member.Federate != own),
    ];

    public Activity Steps()
    {
        if (!federation.HasRandomEventTimes)
        {
            return Activity.Empty.Repeat(
                own.TimeAdvances,
                Activity.Empty.Compute(own.Retrieve).Then(Advance(length: 1)).Then(OwnEvent())
            );
        }

        var lengths = Enumerable
            .Range(0, RandomLengths)
            .Select(part => (1.0 / RandomLengths, Advance(ExponentialMean(part))));
        var rounds = Activity.Empty.Repeat(
            own.TimeAdvances,
            Activity.Empty.Compute(own.Retrieve).Branch(lengths).Then(OwnEvent())
        );

        // Random steps do not add up to the same time for all, so a federate that has ended tells the others not to
        // wait for it.
        return _others.Aggregate(rounds, (steps, other) => steps.Then(Request(other.Federate, other.Host, AllTime)));
    }

    /// <summary>
    /// The mean of an exponential distribution with a mean of one, within one of its equally likely parts.
    /// </summary>
    private static double ExponentialMean(int part)
    {
        return RandomLengths * (MomentOfTail(RandomLengths - part) - MomentOfTail(RandomLengths - part - 1));

        // The integral of x exp(-x) over the upper tail that has the probability p is p (1 - ln p).
        static double MomentOfTail(int parts)
        {
            var probability = (double)parts / RandomLengths;
            return parts == 0 ? 0 : probability * (1 - Math.Log(probability));
        }
    }

    /// <summary>
    /// Asks for a step of that many mean steps, waits until it is safe, and handles the events that were received for
    /// it.
    /// </summary>
    private Activity Advance(double length)
    {
        var requests = Activity.Empty;
        var waits = Activity.Empty;
        foreach (var (other, host) in _others)
        {
            var tokens = Math.Max(1, (long)Math.Round(length * TokensInAll(other) / own.TimeAdvances));
            requests = requests.Then(Request(other, host, tokens));
            waits = waits.Add(new(StepKind.Allocate) { Station = Progress(other, own), Count = tokens });
        }

        var receivedEvent = Activity.Empty.Compute(own.Retrieve).Compute(own.Process);
        return requests.Then(waits).Repeat(length * own.Received / own.TimeAdvances, receivedEvent);
    }

    private Activity OwnEvent() =>
        _others.Aggregate(Activity.Empty.Compute(own.Process), (steps, other) =>
            steps.Repeat(
                own.Sent * ShareOfEvents(other.Federate) / own.TimeAdvances,
                Message(other.Federate, other.Host, Activity.Empty)
            )
        );

    private Activity Request(Federate to, Node host, long tokens) =>
        Message(to, host, Activity.Empty.Add(new(StepKind.Release) { Station = Progress(own, to), Count = tokens }));

    /// <summary>
    /// The tokens that the whole simulated time has between this federate and another. With n and m even steps, n x m
    /// makes both whole.
    /// </summary>
    private double TokensInAll(Federate other) =>
        federation.HasRandomEventTimes
            ? TokensInAStep * Math.Min(own.TimeAdvances, other.TimeAdvances)
            : (double)own.TimeAdvances * other.TimeAdvances;

    private TokenPool Progress(Federate of, Federate seenBy)
    {
        // For even steps, the order of the factors decides how a half is rounded, and stored checkpoints depend on
        // that.
        var headStart = federation.HasRandomEventTimes
            ? federation.Lookahead * TokensInAll(of == own ? seenBy : of)
            : federation.Lookahead * of.TimeAdvances * seenBy.TimeAdvances;
        return TokenPool.OfSignals($"time of {of} at {seenBy}", (long)Math.Round(headStart));
    }

    // The listener is one thread, so it handles one callback at a time.
    private Activity Message(Federate to, Node host, Activity effect)
    {
        var listener = TokenPool.Named($"{to} listener", 1);
        var callback = Activity.Empty.Allocate(listener).Compute(to.Callback).Release(listener).Then(effect);
        var delivery = Activity
            .Empty.Transfer(host, federation.MessageSize)
            .Start(JobClass.Named($"{to}.LT"), callback);
        return Activity.Empty.Start(JobClass.Named($"{own}.HLA"), delivery);
    }

    /// <summary>Of the events that the others send, the share that reaches one federate.</summary>
    private double ShareOfEvents(Federate receiver)
    {
        var sent = federation.Members.Sum(member => (long)member.Federate.Sent) - receiver.Sent;
        return receiver.Received <= sent
            ? receiver.Received / (double)Math.Max(1, sent)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"federate '{receiver}' receives {receiver.Received} events, but the others send {sent}. Correct the counts."
            );
    }
}
