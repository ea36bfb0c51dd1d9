using System.Runtime.InteropServices;

namespace CompDse.Traces;

internal static class Ordering
{
    /// <summary>
    /// A stable sort that costs one pass for what is in order already, as traces nearly always are. It then returns the
    /// same list.
    /// </summary>
    public static List<T> InOrderOf<T>(this List<T> items, Func<T, long> key)
    {
        var last = long.MinValue;
        foreach (var item in CollectionsMarshal.AsSpan(items))
        {
            if (last > (last = key(item)))
                return [.. items.OrderBy(key)];
        }

        return items;
    }

    /// <summary>
    /// The last of the sorted times that is at or before <paramref name="time"/>, or -1. The search widens from the
    /// previous answer, so a pass in order of time is linear. Any hint gives the same answer, so threads may share one.
    /// </summary>
    public static int Seek(this List<long> sorted, long time, ref int hint)
    {
        var times = CollectionsMarshal.AsSpan(sorted);
        var low = hint;
        var high = low + 1;
        for (var step = 1; low >= 0 && (low >= times.Length || times[low] > time); step *= 2)
            (low, high) = (Math.Max(low - step, -1), low);
        for (var step = 1; high < times.Length && times[high] <= time; step *= 2)
        {
            low = high;
            high = Math.Min(high + step, times.Length);
        }
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = times[middle] <= time ? (middle, high) : (low, middle);
        }

        return hint = low;
    }
}
