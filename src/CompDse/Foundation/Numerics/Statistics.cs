namespace CompDse;

internal static class Statistics
{
    /// <summary>The mean of independent samples, and half the width of its 95% confidence interval.</summary>
    public static (double Mean, double Margin) Estimate(List<double> samples)
    {
        var first = samples[0];
        var count = samples.Count;
        var mean = first + samples.Average(sample => sample - first);
        return (
            mean,
            StudentQuantile(count - 1)
                * Math.Sqrt(samples.Sum(sample => (sample - mean) * (sample - mean)) / (count - 1) / count)
        );
    }

    /// <summary>
    /// The 97.5% point of Student's t. With t as the root of the freedom times tan(x), the density of x is a power of
    /// cos(x).
    /// </summary>
    public static double StudentQuantile(int freedom)
    {
        var from = 0.0;
        var to = Math.Min(Math.PI / 2, 10 / Math.Sqrt(freedom));
        var whole = Integral(Density, 0, to);
        while (to - from > 1e-12)
        {
            (from, to) =
                Integral(Density, 0, (from + to) / 2) < 0.95 * whole ? ((from + to) / 2, to) : (from, (from + to) / 2);
        }
        return Math.Sqrt(freedom) * Math.Tan(from);

        double Density(double angle) => Math.Pow(Math.Cos(angle), freedom - 1);
    }

    /// <summary>The mean of a standard normal distribution above a point that is not positive.</summary>
    public static double MeanAbove(double point) =>
        point < -8 ? 0 : Math.Exp(-point * point / 2) / Integral(x => Math.Exp(-x * x / 2), point, 8);

    // Simpson's rule.
    private static double Integral(Func<double, double> function, double from, double to)
    {
        const int Parts = 128;
        var width = (to - from) / Parts;
        var sum = function(from) + function(to);
        for (var part = 1; part < Parts; part++)
            sum += (part % 2 == 1 ? 4 : 2) * function(from + (part * width));
        return sum * width / 3;
    }
}
