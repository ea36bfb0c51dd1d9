namespace CompDse;

/// <summary>The middle of some values, which no outlier moves.</summary>
internal static class Median
{
    /// <summary>Of an even number of values, this is the lower of the middle two. There must be a value.</summary>
    public static T Of<T>(IEnumerable<T> values)
    {
        var sorted = values.Order().ToList();
        return sorted[(sorted.Count - 1) / 2];
    }
}
