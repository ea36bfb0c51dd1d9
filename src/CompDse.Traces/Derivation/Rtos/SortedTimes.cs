namespace CompDse.Traces;

/// <summary>The binary search in a list that is in order of time.</summary>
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
}
