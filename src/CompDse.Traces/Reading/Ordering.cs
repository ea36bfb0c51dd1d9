using System.Runtime.InteropServices;

namespace CompDse.Traces;

/// <summary>Sorting and searching for lists of times, which in traces are nearly always in order already.</summary>
internal static class Ordering
{
    /// <summary>
    /// Sorts stably. A list that is in order costs only one pass, and is returned itself instead of a copy.
    /// </summary>
    public static List<T> InOrderOf<T>(this List<T> items, Func<T, long> key)
    {
        var previous = long.MinValue;
        foreach (var item in CollectionsMarshal.AsSpan(items))
        {
            var current = key(item);
            if (current < previous)
                return [.. items.OrderBy(key)];
            previous = current;
        }

        return items;
    }

    /// <summary>
    /// Finds the index of the last of the sorted times that is at or before <paramref name="time"/>, or -1 if all are
    /// later. The search widens from <paramref name="hint"/>, which is the previous answer, so a pass in order of time
    /// is linear. Any hint gives the same answer, so threads may share one.
    /// </summary>
    public static int Seek(this List<long> sorted, long time, ref int hint)
    {
        var times = CollectionsMarshal.AsSpan(sorted);
        var low = hint;
        var high = low + 1;

        // The range moves down or up in doubling steps until times[low] <= time < times[high].
        var step = 1;
        while (low >= 0 && (low >= times.Length || times[low] > time))
        {
            high = low;
            low = Math.Max(low - step, -1);
            step *= 2;
        }

        step = 1;
        while (high < times.Length && times[high] <= time)
        {
            low = high;
            high = Math.Min(high + step, times.Length);
            step *= 2;
        }

        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (times[middle] <= time)
                low = middle;
            else
                high = middle;
        }

        hint = low;
        return low;
    }
}
