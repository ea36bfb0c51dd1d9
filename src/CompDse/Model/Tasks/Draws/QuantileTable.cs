using System.Numerics;

namespace CompDse;

/// <summary>
/// A distribution as a table of its quantiles, between which a draw is interpolated with integers. The quantiles crowd
/// towards both ends, so that rare values keep their chances: each half of the distribution is halved again and again
/// towards its end, and each such octave is cut into equal segments.
/// </summary>
internal static class QuantileTable
{
    public const int Octaves = 24;
    public const int SegmentBits = 5;

    /// <summary>The index of the median, and the number of segments on each side of it.</summary>
    public const int Middle = Octaves << SegmentBits;

    private const int Segments = 1 << SegmentBits;

    /// <summary>Beyond this many deviations, the density of a normal distribution is negligible.</summary>
    private const double NormalTailEnd = 8;

    /// <summary>A density that has fallen by this power of e is negligible.</summary>
    private const double ExponentialTailEnd = 20;

    /// <summary>The number of strips in which a density is added up.</summary>
    private const int Strips = 8192;

    /// <summary>Tabulates a function that gives the value below which a share of all values lie.</summary>
    public static long[] Of(Func<double, double> quantile)
    {
        var table = new long[(2 * Middle) + 1];
        for (var index = 0; index < table.Length; index++)
            table[index] = Picoseconds.Round(quantile(ShareAt(index)));
        return table;
    }

    /// <summary>Tabulates a normal distribution that is truncated to a range which holds its mean.</summary>
    public static long[] OfNormal(long mean, long deviation, long least, long? most)
    {
        var from = Math.Max(least, mean - (NormalTailEnd * deviation));
        var to = Math.Min(most ?? double.PositiveInfinity, mean + (NormalTailEnd * deviation));
        var table = Of(QuantilesOf(Density, from, to));

        // The ends of the range stay possible, so that bounds hold for the range that was declared.
        table[0] = least;
        table[^1] = most ?? table[^1];
        return table;

        double Density(double value)
        {
            var distance = (value - mean) / deviation;
            return Math.Exp(-distance * distance / 2);
        }
    }

    /// <summary>Tabulates the beta distribution that has this mean and deviation within a range.</summary>
    public static long[] OfBeta(long mean, long deviation, long least, long most)
    {
        var range = (double)most - least;
        var centre = (mean - least) / range;
        var concentration = (centre * (1 - centre) / Math.Pow(deviation / range, 2)) - 1;
        var alpha = centre * concentration;
        var beta = (1 - centre) * concentration;

        // The density may be infinite at the ends of the range. That of the log-odds is finite, and has one peak.
        var peak = Math.Log(alpha / beta);
        var spread = NormalTailEnd * Math.Sqrt((1 / alpha) + (1 / beta));
        var from = peak - spread - (ExponentialTailEnd / alpha);
        var to = peak + spread + (ExponentialTailEnd / beta);
        var atPeak = LogDensity(peak);
        var logOddsAt = QuantilesOf(logOdds => Math.Exp(LogDensity(logOdds) - atPeak), from, to);

        var table = Of(share => least + (range / (1 + Math.Exp(-logOddsAt(share)))));
        table[0] = least;
        table[^1] = most;
        return Array.ConvertAll(table, value => Math.Clamp(value, least, most));

        double LogDensity(double logOdds) => -(alpha * LogOfOnePlusExp(-logOdds)) - (beta * LogOfOnePlusExp(logOdds));

        static double LogOfOnePlusExp(double power) => Math.Max(power, 0) + Math.Log(1 + Math.Exp(-Math.Abs(power)));
    }

    /// <summary>
    /// Draws a value. From the top, the random bits give the side (1 bit), the octave (the leading zeros of the next 23
    /// bits), the segment (5 bits) and the place within the segment (the last 35 bits).
    /// </summary>
    public static long Draw(long[] table, ulong bits)
    {
        var isUpperSide = bits >> 63 == 1;
        var octave = Math.Min(BitOperations.LeadingZeroCount(bits << 1), Octaves - 1);
        var rest = bits << Octaves;
        var segment = (int)(rest >> (64 - SegmentBits));
        var distance = (octave << SegmentBits) + segment;

        var lower = isUpperSide ? Middle + distance : Middle - distance - 1;
        return table[lower] + DrawStream.Below(table[lower + 1] - table[lower] + 1, rest << SegmentBits);
    }

    /// <summary>The mean of the values that <see cref="Draw"/> gives.</summary>
    public static double MeanOf(long[] table)
    {
        var mean = 0.0;
        for (var distance = 0; distance < Middle; distance++)
        {
            // The last octave is drawn as often as the one before it.
            var octave = Math.Min(distance >> SegmentBits, Octaves - 2);
            var chance = Math.ScaleB(1.0 / Segments, -octave - 2);
            var upper = (double)table[Middle + distance] + table[Middle + distance + 1];
            var lower = (double)table[Middle - distance] + table[Middle - distance - 1];
            mean += chance * (upper + lower) / 2;
        }

        return mean;
    }

    /// <summary>The function that gives the value below which a share of a density's area in a range lies.</summary>
    private static Func<double, double> QuantilesOf(Func<double, double> density, double from, double to)
    {
        var width = (to - from) / Strips;
        var areas = new double[Strips + 1];
        for (var strip = 0; strip < Strips; strip++)
            areas[strip + 1] = areas[strip] + density(from + ((strip + 0.5) * width));
        return share => from + (width * PositionOf(share * areas[^1], areas));
    }

    /// <summary>The share of all values that lie below the quantile at an index.</summary>
    private static double ShareAt(int index)
    {
        var (octave, segment) = Math.DivRem(Math.Abs(index - Middle), Segments);
        var beyond = Math.ScaleB(1 - (segment / (2.0 * Segments)), -octave - 1);
        return index < Middle ? beyond : 1 - beyond;
    }

    /// <summary>The index, with its fraction, at which an ascending array reaches a value within its range.</summary>
    private static double PositionOf(double value, double[] ascending)
    {
        var found = Array.BinarySearch(ascending, value);
        if (found >= 0)
            return found;

        var before = ~found - 1;
        return before + ((value - ascending[before]) / (ascending[before + 1] - ascending[before]));
    }
}
