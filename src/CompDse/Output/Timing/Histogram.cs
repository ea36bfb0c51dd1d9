using System.Numerics;

namespace CompDse;

/// <summary>Joins the fine bins of a series into a few bars for a chart.</summary>
internal static class Histogram
{
    /// <summary>The range from zero to the largest value is split into at most two to this power of bars.</summary>
    private const int BarBits = 6;

    /// <summary>
    /// The bars that are not empty. Their width is a power of two, as that of every bin is, so no bin lies in two bars.
    /// </summary>
    public static List<SeriesBin> Of(BoundedSeries series)
    {
        var bins = series.Bins.ToList();
        if (bins.Count == 0)
            return [];

        var largest = bins[^1].Most;
        var widthBits = Math.Max(BitOperations.Log2((ulong)largest) + 1 - BarBits, 0);
        return [.. bins.GroupBy(bin => bin.Least >> widthBits).Select(Join)];

        SeriesBin Join(IGrouping<long, SeriesBin> group)
        {
            var least = group.Key << widthBits;
            var most = least + ((1L << widthBits) - 1);
            return new(least, Math.Min(most, largest), group.Sum(bin => bin.Weight));
        }
    }
}
