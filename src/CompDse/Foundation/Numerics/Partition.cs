namespace CompDse;

/// <summary>Splits items into the sets that are connected, directly or through other items.</summary>
internal static class Partition
{
    /// <summary>
    /// Two items are connected if they have a key in common. The sets and their items keep the items' order.
    /// </summary>
    public static List<List<TItem>> ByCommonKeys<TItem, TKey>(
        IReadOnlyList<TItem> items,
        Func<TItem, IEnumerable<TKey>> keysOf
    )
        where TKey : notnull
    {
        // Each item points to an earlier item of its set, and the first item of a set points to itself.
        var earlier = Enumerable.Range(0, items.Count).ToArray();
        var firstWithKey = new Dictionary<TKey, int>();
        foreach (var (index, item) in items.Index())
        {
            foreach (var key in keysOf(item))
            {
                if (!firstWithKey.TryAdd(key, index))
                    Join(FirstOfSet(index), FirstOfSet(firstWithKey[key]));
            }
        }

        return
        [
            .. items.Index().GroupBy(entry => FirstOfSet(entry.Index), entry => entry.Item).Select(set => set.ToList()),
        ];

        void Join(int first, int second) => earlier[Math.Max(first, second)] = Math.Min(first, second);

        int FirstOfSet(int index)
        {
            while (earlier[index] != index)
                index = earlier[index];
            return index;
        }
    }
}
