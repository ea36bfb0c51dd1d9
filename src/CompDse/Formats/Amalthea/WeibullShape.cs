namespace CompDse;

/// <summary>Finds the spread of a Weibull distribution from the estimators by which Amalthea describes it.</summary>
internal static class WeibullShape
{
    private const double LeastShape = 0.5;
    private const double LargestShape = 1000;
    private const int Bisections = 40;

    /// <summary>The deviation as a share of the mean, or null if no usual shape fits.</summary>
    /// <param name="limitOverMean">A limit as a multiple of the mean.</param>
    /// <param name="shareAbove">The share of all values that lie above that limit.</param>
    public static double? RelativeDeviation(double limitOverMean, double shareAbove)
    {
        var low = LeastShape;
        var high = LargestShape;
        var fits = LimitOverMeanOf(high) < limitOverMean && limitOverMean < LimitOverMeanOf(low);
        if (!fits)
            return null;

        for (var step = 0; step < Bisections; step++)
        {
            var middle = Math.Sqrt(low * high);
            if (LimitOverMeanOf(middle) > limitOverMean)
                low = middle;
            else
                high = middle;
        }

        return Math.Sqrt(Math.Exp(LogGamma(1 + (2 / low)) - (2 * LogGamma(1 + (1 / low)))) - 1);

        double LimitOverMeanOf(double shape) =>
            Math.Pow(-Math.Log(shareAbove), 1 / shape) / Math.Exp(LogGamma(1 + (1 / shape)));
    }

    /// <summary>Stirling's series, after the argument has been raised to where two of its terms suffice.</summary>
    private static double LogGamma(double x)
    {
        const int LeastArgument = 20;
        var product = 1.0;
        while (x < LeastArgument)
        {
            product *= x;
            x++;
        }

        var series = (1 / (12 * x)) - (1 / (360 * x * x * x));
        return ((x - 0.5) * Math.Log(x)) - x + (Math.Log(2 * Math.PI) / 2) + series - Math.Log(product);
    }
}
