namespace CompDse;

/// <summary>How far a model's delays are from known ones. An error is the prediction less the known delay.</summary>
public sealed class PredictionError
{
    internal PredictionError(DelayModel model, Measurements known)
    {
        Predicted = model.Delays(known.Traffic);
        Sorted = [.. known.Scored.Select(at => (double)Predicted[at] - known.Delays[at]!.Value).Order()];
        MeanSquare = Sorted.Average(error => error * error);
        MeanDelay = known.Scored.Average(at => (double)known.Delays[at]!.Value).Picoseconds;
    }

    /// <summary>The number of messages compared.</summary>
    public int Messages => Sorted.Count;

    /// <summary>The mean of their known delays, against which to judge the errors.</summary>
    public Duration MeanDelay { get; }

    /// <summary>The root of the mean squared error.</summary>
    public Duration RootMeanSquare => Math.Sqrt(MeanSquare).Picoseconds;

    /// <summary>The mean error.</summary>
    public Duration Mean => Sorted.Average().Picoseconds;

    /// <summary>The median error.</summary>
    public Duration Median => Measurements.Quantile(Sorted, 0.5).Picoseconds;

    /// <summary>The error of the message that is most underestimated.</summary>
    public Duration Least => Sorted[0].Picoseconds;

    /// <summary>The error of the message that is most overestimated.</summary>
    public Duration Most => Sorted[^1].Picoseconds;

    /// <summary>In square picoseconds.</summary>
    internal double MeanSquare { get; }

    internal List<double> Sorted { get; }

    /// <summary>For every message, scored or not.</summary>
    internal long[] Predicted { get; }
}
