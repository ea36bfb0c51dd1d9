namespace CompDse;

/// <summary>A model, and how its parameters are found.</summary>
public enum FitMethod
{
    /// <summary>The mean delay.</summary>
    ConstantDelay,

    /// <summary>The rate that explains the delays best by itself.</summary>
    ConstantBandwidth,

    /// <summary>A straight line through the delays against the sizes.</summary>
    Congestion,

    /// <summary>
    /// Latency-rate with the rate of <see cref="ConstantBandwidth"/>, and then the best latency for it.
    /// </summary>
    LatencyRateInTurn,

    /// <summary>Latency-rate with the best pair of latency and rate.</summary>
    LatencyRate,
}

/// <summary>One model as it was fitted to the training set.</summary>
public sealed class Fit
{
    internal Fit(FitMethod method, Measurements unfiltered, Measurements training, Measurements test)
    {
        Method = method;
        Model = new LeastSquares(training).Fit(method);

        // The filter also cuts off long delays that are real, which would flatten a fit of two parameters.
        if (method is FitMethod.Congestion or FitMethod.LatencyRate && training.Scored.Count < unfiltered.Scored.Count)
            Model = new LeastSquares(training.WithExplained(unfiltered, Model)).Fit(method);
        Training = new(Model, training);
        Test = new(Model, test);
        BestOnTest = new(new LeastSquares(test).Fit(method), test);
    }

    /// <summary>How it was fitted.</summary>
    public FitMethod Method { get; }

    /// <summary>The model with its parameters.</summary>
    public DelayModel Model { get; }

    /// <summary>Its error on the training set.</summary>
    public PredictionError Training { get; }

    /// <summary>Its error on the test set.</summary>
    public PredictionError Test { get; }

    /// <summary>The error there of the same method fitted to the test set itself.</summary>
    internal PredictionError BestOnTest { get; }
}

/// <summary>Delay models fitted to measured delays. Its text has the tables of their parameters and errors.</summary>
public sealed class Calibration
{
    private const int Fewest = 4;

    internal Calibration(Measurements training, Measurements test, bool filter)
    {
        if (Math.Min(training.Scored.Count, test.Scored.Count) < Fewest)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                $"there are {training.Scored.Count} delays to train on and {test.Scored.Count} to test on, but each needs {Fewest}. Measure more messages."
            );
        }

        RawTraining = training;
        RawTest = test;
        (Training, Test) = filter ? (training.Filtered(), test.Filtered()) : (training, test);
        Fits = [.. Enum.GetValues<FitMethod>().Select(method => new Fit(method, training, Training, Test))];
    }

    /// <summary>One for each <see cref="FitMethod"/>, in its order.</summary>
    public IReadOnlyList<Fit> Fits { get; }

    /// <summary>
    /// The first whose mean squared error on the test set is within 1% of the least, as the earlier ones are simpler.
    /// </summary>
    public Fit Best => Fits.First(fit => fit.Test.MeanSquare <= 1.01 * Fits.Min(other => other.Test.MeanSquare));

    internal Measurements RawTraining { get; }

    internal Measurements RawTest { get; }

    internal Measurements Training { get; }

    internal Measurements Test { get; }

    /// <summary>The fit of one method.</summary>
    public Fit this[FitMethod method] => Fits[(int)method];

    /// <summary>Fits every model to the earlier messages, and tests it on the later ones.</summary>
    /// <param name="measured">
    /// Each message with its delay. One whose delay is unknown still takes its share of the network.
    /// </param>
    /// <param name="training">The share of the delays to fit to; by default 50%.</param>
    /// <param name="filter">
    /// Whether to leave out, in each set, the delays more than 1.5 interquartile ranges outside the quartiles.
    /// </param>
    /// <exception cref="CompDseException">There are too few delays.</exception>
    public static Calibration Of(
        IEnumerable<(Arrival Message, Duration? Delay)> measured,
        Ratio? training = null,
        bool filter = true
    )
    {
        var (first, rest) = (training?.Value ?? 0.5) is > 0 and < 1 and var share
            ? Measurements.Of(measured).Split(share)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the training set cannot be {training} of the messages. Give more than 0% and less than 100%."
            );
        return new(first, rest, filter);
    }

    /// <summary>One HTML page that plots the delays, the predictions and the errors.</summary>
    public string ToHtml() => CalibrationReport.Html(this);

    /// <summary>The data sets, the parameters and the errors as text tables.</summary>
    public override string ToString() => CalibrationReport.Text(this);
}
