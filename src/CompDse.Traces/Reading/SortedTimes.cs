namespace CompDse.Traces;

/// <summary>Binary searches over time.</summary>
internal static class SortedTimes
{
    /// <summary>The number of items whose time is before the given time.</summary>
    public static int CountBefore<T>(IReadOnlyList<T> items, Func<T, long> timeOf, long time)
    {
        var low = 0;
        var high = items.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (timeOf(items[middle]) < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>
    /// The first time in a range at which a condition holds, or else the range's end. Once the condition holds, it must
    /// hold at all later times.
    /// </summary>
    public static long FirstTime(long from, long to, Func<long, bool> holdsAt)
    {
        while (from < to)
        {
            var middle = from + ((to - from) / 2);
            if (holdsAt(middle))
                to = middle;
            else
                from = middle + 1;
        }

        return from;
    }
}
