namespace CompDse;

/// <summary>Chooses some items of a list that is too long to look at whole.</summary>
internal static class EvenSample
{
    /// <summary>Evenly spaced indices into a list of <paramref name="count"/> items, with its first and last.</summary>
    public static IEnumerable<int> Indices(int count, int most)
    {
        if (count <= most)
            return Enumerable.Range(0, count);
        return Enumerable.Range(0, most).Select(step => (int)((long)step * (count - 1) / (most - 1)));
    }

    public static IEnumerable<T> Of<T>(IReadOnlyList<T> items, int most) =>
        Indices(items.Count, most).Select(index => items[index]);
}
