namespace CompDse.Traces;

internal static class Ordering
{
    /// <summary>A stable sort that costs one pass for what is in order already, as traces nearly always are.</summary>
    public static List<T> InOrderOf<T>(this List<T> items, Func<T, long> key)
    {
        for (var at = 1; at < items.Count; at++)
        {
            if (key(items[at]) < key(items[at - 1]))
                return [.. items.OrderBy(key)];
        }

        return items;
    }
}
