namespace CompDse;

/// <summary>
/// A latency-rate model that is fitted to a detailed model's delays for a sample of some traffic, and then predicts all
/// of the traffic.
/// </summary>
public sealed partial class TwoStep
{
    private const double DefaultShare = 0.1;
    private const double LargestShare = 0.5;

    /// <summary>A sample is made of up to this many stretches, so that it sees all phases of the traffic.</summary>
    private const int MostStretches = 10;

    /// <summary>A sample is not divided into stretches of fewer messages than this.</summary>
    private const int ShortestStretch = 200;

    private TwoStep(Traffic traffic, DelayModel detailed, int sampleSize)
    {
        var training = Measure(TakeSample(traffic, sampleSize, isForTest: false), detailed);
        var test = Measure(TakeSample(traffic, sampleSize, isForTest: true), detailed);

        Model = new LeastSquares(training).Fit(FitMethod.LatencyRate);
        TrainingMessages = training.Scored.Count;
        Error = new PredictionError(Model, test);
        Delays = Model.Predict(traffic);
    }

    /// <summary>The fitted model, which can also be the model of a switch in a design.</summary>
    public DelayModel Model { get; }

    /// <summary>
    /// The fitted model's delays for all the traffic, in the order of <see cref="Traffic.Arrivals"/>.
    /// </summary>
    public IReadOnlyList<Duration> Delays { get; }

    /// <summary>The error against the detailed model, on a second sample that was not used in the fit.</summary>
    public PredictionError Error { get; }

    /// <summary>The number of messages that the model was fitted to.</summary>
    internal int TrainingMessages { get; }

    /// <summary>Runs both steps.</summary>
    /// <param name="traffic">All the traffic.</param>
    /// <param name="detailed">A packet-level model: the built-in one, or INET.</param>
    /// <param name="sample">
    /// The share of the messages to fit to, at most 50% and by default 10%. As many again are run for the check.
    /// </param>
    public static TwoStep Run(Traffic traffic, DelayModel detailed, Ratio? sample = null)
    {
        var share = sample?.Value ?? DefaultShare;
        if (share is not (> 0 and <= LargestShare))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the sample cannot be {sample} of the traffic. Give more than 0% and at most 50%."
            );
        }

        var sampleSize = (int)(traffic.Arrivals.Count * share);
        if (sampleSize < LeastSquares.FewestDelays)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                $"a sample of {Wording.Count(sampleSize, "message")} is too small to fit to. "
                    + "Take a larger share, or more traffic."
            );
        }

        return new TwoStep(traffic, detailed, sampleSize);
    }

    /// <summary>
    /// Takes evenly spaced stretches of consecutive messages. The traffic is divided into twice as many parts as there
    /// are stretches. The training stretches begin the even parts, and the test stretches begin the odd parts.
    /// </summary>
    private static Traffic TakeSample(Traffic traffic, int sampleSize, bool isForTest)
    {
        var stretches = Math.Clamp(sampleSize / ShortestStretch, 1, MostStretches);
        var parts = 2 * stretches;
        var firstPart = isForTest ? 1 : 0;

        var arrivals = new List<Arrival>();
        for (var part = firstPart; part < parts; part += 2)
        {
            var start = (int)((long)traffic.Arrivals.Count * part / parts);
            arrivals.AddRange(traffic.Arrivals.Skip(start).Take(sampleSize / stretches));
        }

        return Traffic.Of(traffic.Name, arrivals);
    }

    private static Measurements Measure(Traffic sample, DelayModel detailed) =>
        new(sample, Array.ConvertAll(detailed.Delays(sample), delay => (long?)delay));
}
