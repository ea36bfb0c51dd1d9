namespace CompDse;

/// <summary>Delay models fitted to measured delays. Its text has the tables of their parameters and errors.</summary>
public sealed partial class Calibration
{
    private const double DefaultTrainingShare = 0.5;

    /// <summary>
    /// The factor by which a simpler model's error may exceed the least error, and still count as best.
    /// </summary>
    private const double ErrorTolerance = 1.01;

    internal Calibration(Measurements training, Measurements test, bool filter)
    {
        if (Math.Min(training.Scored.Count, test.Scored.Count) < LeastSquares.FewestDelays)
        {
            throw new CompDseException(
                ErrorCode.TooFewDelays,
                $"there are {training.Scored.Count} delays to train on and {test.Scored.Count} to test on, "
                    + $"but each needs {LeastSquares.FewestDelays}. Measure more messages."
            );
        }

        UnfilteredTraining = training;
        UnfilteredTest = test;
        IsFiltered = filter;
        Training = filter ? training.WithoutOutliers() : training;
        Test = filter ? test.WithoutOutliers() : test;
        Fits = [.. Enum.GetValues<FitMethod>().Select(method => new Fit(method, UnfilteredTraining, Training, Test))];
    }

    /// <summary>One fit for each <see cref="FitMethod"/>, in the order of that enum.</summary>
    public IReadOnlyList<Fit> Fits { get; }

    /// <summary>
    /// The first fit whose mean squared error on the test set is within 1% of the least. Earlier fits are preferred
    /// because their models are simpler.
    /// </summary>
    public Fit Best
    {
        get
        {
            var leastError = Fits.Min(fit => fit.Test.MeanSquare);
            return Fits.First(fit => fit.Test.MeanSquare <= ErrorTolerance * leastError);
        }
    }

    internal Measurements UnfilteredTraining { get; }

    internal Measurements UnfilteredTest { get; }

    /// <summary>Whether outliers were left out of <see cref="Training"/> and <see cref="Test"/>.</summary>
    internal bool IsFiltered { get; }

    internal Measurements Training { get; }

    internal Measurements Test { get; }

    /// <summary>The fit of one method.</summary>
    public Fit this[FitMethod method] => Fits[(int)method];

    /// <summary>Fits every model to the earlier messages, and tests it on the later ones.</summary>
    /// <param name="measured">
    /// Each message with its delay. A message whose delay is unknown still takes its share of the network.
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
        var share = training?.Value ?? DefaultTrainingShare;
        if (share is not (> 0 and < 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the training set cannot be {training} of the messages. Give more than 0% and less than 100%."
            );
        }

        var (trainingSet, testSet) = Measurements.Of(measured).Split(share);
        return new Calibration(trainingSet, testSet, filter);
    }
}
