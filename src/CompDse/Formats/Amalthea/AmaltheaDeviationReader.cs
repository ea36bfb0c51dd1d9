namespace CompDse;

/// <summary>
/// Reads the classes of deviation. Up to version 0.9.2 a deviation has its bounds, and an element within it names the
/// distribution. Later versions have a class for each distribution and each kind of value.
/// </summary>
internal sealed class AmaltheaDeviationReader
{
    /// <summary>
    /// The sum of the two parameters of a beta distribution of which only the mean is known, as in PERT.
    /// </summary>
    private const double UsualConcentration = 6;

    private readonly AmaltheaElement _bounds;
    private readonly AmaltheaElement _shape;

    private AmaltheaDeviationReader(AmaltheaElement element)
    {
        _bounds = element.One("deviation") ?? element;
        _shape = _bounds.One("distribution") ?? _bounds;
    }

    /// <summary>Reads ticks, a need, or a time in picoseconds. Only a jitter may be negative.</summary>
    public static AmaltheaDeviation Read(AmaltheaElement element, bool mayBeNegative = false)
    {
        var deviation = new AmaltheaDeviationReader(element).ReadAnyClass();
        if (deviation.Least < 0 && !mayBeNegative)
            throw element.Error($"a value of '{element.OwnerName}' is negative. Give zero or more.");
        if (deviation.Most < deviation.Least)
        {
            throw element.Error(
                $"an upper bound of '{element.OwnerName}' is missing or below its lower bound. Correct the bounds."
            );
        }

        if (deviation.Mean < deviation.Least || deviation.Mean > deviation.Most)
        {
            throw element.Error(
                $"a mean of '{element.OwnerName}' lies outside its bounds. Correct the mean or the bounds."
            );
        }

        return deviation;
    }

    /// <summary>A number is an attribute. A time, and in old versions a number too, is an element.</summary>
    private static double? ValueOf(AmaltheaElement owner, string name)
    {
        if (owner.One(name) is not { } value)
            return (double?)owner.Number(name);

        var isTime = value.Type is "" or "Time" or "TimeObject";
        return isTime ? value.AsSignedTime() : (double)(value.Number("value") ?? 0);
    }

    /// <summary>The deviation of a beta distribution whose two parameters add up to the concentration.</summary>
    private static AmaltheaDeviation Beta(double least, double most, double mean, double concentration) =>
        new(least, most) { Mean = mean, Deviation = Math.Sqrt((mean - least) * (most - mean) / (concentration + 1)) };

    private AmaltheaDeviation ReadAnyClass()
    {
        if (Is("Constant"))
        {
            var value = ValueOf(_shape, "value") ?? 0;
            return new(value, value);
        }

        if (Is("Histogram"))
            return ReadHistogram();
        if (Is("Gauss"))
            return ReadNormal();

        var least = ValueOf(_bounds, "lowerBound") ?? 0;
        var most = ValueOf(_bounds, "upperBound")
            ?? throw _bounds.Error($"a distribution of '{_bounds.OwnerName}' has no upper bound. Give it one.");
        return most > least ? ReadBounded(least, most) : new(least, most);
    }

    private AmaltheaDeviation ReadBounded(double least, double most)
    {
        if (Is("Beta"))
            return OfBetaParameters(ValueOf(_shape, "alpha") ?? 1, ValueOf(_shape, "beta") ?? 1);

        // Amalthea only sketches these shapes: most values are near one bound, near both, or near the middle.
        switch (_shape.Text("samplingType"))
        {
            case "BestCase":
                return OfBetaParameters(alpha: 0.2, beta: 1);
            case "WorstCase":
                return OfBetaParameters(alpha: 1, beta: 0.2);
            case "CornerCase":
                return OfBetaParameters(alpha: 0.5, beta: 0.5);
            case "AverageCase":
                return OfBetaParameters(alpha: 2, beta: 2);
        }

        // An average that was never set is saved as zero.
        var average = ValueOf(_shape, "average") ?? ValueOf(_shape, "mean");
        if (average is not { } mean || (mean == 0 && least > 0))
            return new(least, most);
        return Is("Weibull") ? OfWeibull(least, most, mean) : Beta(least, most, mean, UsualConcentration);

        AmaltheaDeviation OfBetaParameters(double alpha, double beta)
        {
            if (alpha <= 0 || beta <= 0)
                throw _shape.Error("a parameter of this beta distribution is zero or less. Give positive ones.");

            return Beta(least, most, double.Lerp(least, most, alpha / (alpha + beta)), alpha + beta);
        }
    }

    private bool Is(string distribution) => _shape.Type.Contains(distribution, StringComparison.Ordinal);

    private AmaltheaDeviation ReadNormal()
    {
        var mean = ValueOf(_shape, "mean") ?? 0;
        var deviation = Math.Abs(ValueOf(_shape, "sd") ?? 1);
        if (deviation == 0)
            return new(mean, mean);

        var least = ValueOf(_bounds, "lowerBound") ?? 0;
        return new(least, ValueOf(_bounds, "upperBound"))
        {
            Mean = mean,
            Deviation = deviation,
            IsNormal = true,
        };
    }

    private AmaltheaDeviation ReadHistogram()
    {
        var bins = _shape.All("entries").Select(BinOf).Where(bin => bin.Occurrences > 0).ToList();
        if (bins.Count == 0 || bins.Exists(bin => bin.Most < bin.Least))
        {
            throw _shape.Error(
                "this histogram is empty, or an entry's upper bound is below its lower bound. Correct it."
            );
        }

        return new(bins.Min(bin => bin.Least), bins.Max(bin => bin.Most)) { Bins = bins };

        static (double Least, double Most, long Occurrences) BinOf(AmaltheaElement entry)
        {
            var occurrences = entry.Text("occurrences") is null ? 1 : entry.Count("occurrences");
            return (ValueOf(entry, "lowerBound") ?? 0, ValueOf(entry, "upperBound") ?? 0, occurrences);
        }
    }

    /// <summary>
    /// The Weibull distribution begins at the lower bound, and has a given share above the upper one.
    /// </summary>
    private AmaltheaDeviation OfWeibull(double least, double most, double mean)
    {
        var shareAbove = (ValueOf(_shape, "pRemainPromille") ?? 1) / 1000;
        var relativeDeviation = WeibullShape.RelativeDeviation((most - least) / (mean - least), shareAbove);
        return relativeDeviation is { } known
            ? new(least, most) { Mean = mean, Deviation = known * (mean - least) }
            : Beta(least, most, mean, UsualConcentration);
    }
}
