using System.Collections.Concurrent;

namespace CompDse;

/// <summary>Confidence intervals, and the properties of distributions that need numerical integration.</summary>
internal static class Statistics
{
    private const double ConfidenceLevel = 0.95;

    /// <summary>The bisection for a quantile ends when its interval of angles is this narrow.</summary>
    private const double AngleTolerance = 1e-12;

    /// <summary>Beyond this many deviations, the density of a normal distribution is negligible.</summary>
    private const double NormalTailEnd = 8;

    /// <summary>
    /// Beyond this angle over the root of the degrees of freedom, the density in <see cref="StudentQuantile"/> is
    /// negligible.
    /// </summary>
    private const double StudentTailEnd = 10;

    private const int SimpsonIntervals = 128;

    /// <summary>Every range of every point needs a quantile, and finding one takes forty integrals.</summary>
    private static readonly ConcurrentDictionary<(int DegreesOfFreedom, double Level), double> KnownQuantiles = [];

    /// <summary>The mean of independent samples, and half the width of its confidence interval.</summary>
    public static (double Mean, double Margin) Estimate(List<double> samples, double level = ConfidenceLevel)
    {
        // Averaging the differences from the first sample gives equal samples an exact mean, and so a margin of zero.
        var first = samples[0];
        var mean = first + samples.Average(sample => sample - first);

        var degreesOfFreedom = samples.Count - 1;
        var variance = samples.Sum(sample => (sample - mean) * (sample - mean)) / degreesOfFreedom;
        var standardError = Math.Sqrt(variance / samples.Count);
        return (mean, StudentQuantile(degreesOfFreedom, level) * standardError);
    }

    /// <summary>The quantile of Student's t-distribution that bounds a two-sided interval of a level.</summary>
    public static double StudentQuantile(int degreesOfFreedom, double level = ConfidenceLevel) =>
        KnownQuantiles.GetOrAdd((degreesOfFreedom, level), static key => FindQuantile(key.DegreesOfFreedom, key.Level));

    /// <summary>
    /// The mean of a standard normal distribution that is truncated below <paramref name="lowerEnd"/>, which must not
    /// be positive.
    /// </summary>
    public static double TruncatedNormalMean(double lowerEnd)
    {
        if (lowerEnd < -NormalTailEnd)
            return 0;

        // The density's constant factor cancels out.
        static double Density(double x) => Math.Exp(-x * x / 2);
        return Density(lowerEnd) / Integrate(Density, lowerEnd, NormalTailEnd);
    }

    private static double FindQuantile(int degreesOfFreedom, double level)
    {
        // With t = sqrt(degrees of freedom) * tan(angle), the density of the angle is a power of its cosine.
        double Density(double angle) => Math.Pow(Math.Cos(angle), degreesOfFreedom - 1);

        var low = 0.0;
        var high = Math.Min(Math.PI / 2, StudentTailEnd / Math.Sqrt(degreesOfFreedom));
        var wantedArea = level * Integrate(Density, 0, high);
        while (high - low > AngleTolerance)
        {
            var middle = (low + high) / 2;
            if (Integrate(Density, 0, middle) < wantedArea)
                low = middle;
            else
                high = middle;
        }

        return Math.Sqrt(degreesOfFreedom) * Math.Tan(low);
    }

    /// <summary>Integrates a function by Simpson's rule.</summary>
    private static double Integrate(Func<double, double> function, double from, double to)
    {
        var width = (to - from) / SimpsonIntervals;
        var sum = function(from) + function(to);
        for (var point = 1; point < SimpsonIntervals; point++)
        {
            var weight = point % 2 == 1 ? 4 : 2;
            sum += weight * function(from + (point * width));
        }

        return sum * width / 3;
    }
}
