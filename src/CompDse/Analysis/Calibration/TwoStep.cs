namespace CompDse;

/// <summary>
/// A latency-rate model that is fitted to a detailed model's delays for a sample of some traffic, and then predicts all
/// of it.
/// </summary>
public sealed class TwoStep
{
    /// <summary>
    /// The sample is in this many stretches, so that it sees all phases of the traffic, but none shorter than the
    /// second.
    /// </summary>
    private const int MostStretches = 10,
        ShortestStretch = 200;

    private TwoStep(Traffic traffic, DelayModel detailed, double share)
    {
        var count = traffic.Arrivals.Count;
        var sampled = (int)(traffic.Arrivals.Count * share);
        if (sampled < 4)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                $"a sample of {Wording.Count(sampled, "message")} is too small to fit to. Take a larger share, or more traffic."
            );
        }

        // Each stretch for the fit has one for the check halfway to the next.
        var stretches = Math.Clamp(sampled / ShortestStretch, 1, MostStretches);
        var training = Sample(0);
        var test = Sample(1);
        Model = new LeastSquares(training).Fit(FitMethod.LatencyRate);
        Sampled = training.Scored.Count;
        Error = new(Model, test);
        Delays = Model.Predict(traffic);

        Measurements Sample(int half)
        {
            var part = Traffic.Of(
                traffic.Name,
                Enumerable
                    .Range(0, stretches)
                    .SelectMany(at =>
                        traffic
                            .Arrivals.Skip((int)((long)count * ((2 * at) + half) / (2 * stretches)))
                            .Take(sampled / stretches)
                    )
            );
            return new(part, Array.ConvertAll(detailed.Delays(part), delay => (long?)delay));
        }
    }

    /// <summary>The fitted model, which can also be a switch's in a design.</summary>
    public DelayModel Model { get; }

    /// <summary>Its delays for all the traffic, in the order of <see cref="Traffic.Arrivals"/>.</summary>
    public IReadOnlyList<Duration> Delays { get; }

    /// <summary>Its error against the detailed model, on a second sample that was not used in the fit.</summary>
    public PredictionError Error { get; }

    internal int Sampled { get; }

    /// <summary>Runs both steps.</summary>
    /// <param name="traffic">All the traffic.</param>
    /// <param name="detailed">A packet-level model: the built-in one, or INET.</param>
    /// <param name="sample">
    /// The share of the messages to fit to, at most 50% and by default 10%. As many again are run for the check.
    /// </param>
    public static TwoStep Run(Traffic traffic, DelayModel detailed, Ratio? sample = null) =>
        (sample?.Value ?? 0.1) is > 0 and <= 0.5 and var share
            ? new(traffic, detailed, share)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the sample cannot be {sample} of the traffic. Give more than 0% and at most 50%."
            );

    /// <summary>The model and its error, as text.</summary>
    public override string ToString() => CalibrationReport.Text(this);
}
