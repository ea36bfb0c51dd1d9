namespace CompDse;

/// <summary>How far a model's delays are from known ones. An error is the prediction less the known delay.</summary>
public sealed class PredictionError
{
    internal PredictionError(DelayModel model, Measurements known)
    {
        Predicted = model.Delays(known.Traffic);

        var errors = known.Scored.Select(message => (double)Predicted[message] - known.DelayOf(message));
        SortedErrors = [.. errors.Order()];
        MeanSquare = SortedErrors.Average(error => error * error);
        MeanDelay = known.Scored.Average(message => (double)known.DelayOf(message)).Picoseconds;
    }

    /// <summary>The number of messages compared.</summary>
    public int Messages => SortedErrors.Count;

    /// <summary>The mean of the known delays, against which to judge the errors.</summary>
    public Duration MeanDelay { get; }

    /// <summary>The root of the mean squared error.</summary>
    public Duration RootMeanSquare => Math.Sqrt(MeanSquare).Picoseconds;

    /// <summary>The mean error.</summary>
    public Duration Mean => SortedErrors.Average().Picoseconds;

    /// <summary>The median error.</summary>
    public Duration Median => Measurements.Quantile(SortedErrors, 0.5).Picoseconds;

    /// <summary>The error of the message that is most underestimated.</summary>
    public Duration Least => SortedErrors[0].Picoseconds;

    /// <summary>The error of the message that is most overestimated.</summary>
    public Duration Most => SortedErrors[^1].Picoseconds;

    /// <summary>The mean squared error, in square picoseconds.</summary>
    internal double MeanSquare { get; }

    /// <summary>The error of each scored message in picoseconds, in ascending order.</summary>
    internal List<double> SortedErrors { get; }

    /// <summary>The predicted delay of every message in picoseconds, whether it is scored or not.</summary>
    internal long[] Predicted { get; }
}
