namespace CompDse;

/// <summary>A point as a checkpoint holds it. The fields of a checkpoint are ASCII without blanks.</summary>
internal static class SavedPoint
{
    private const string UnstablePrefix = NoValue.UnstableLabel + ":";

    public static string KeyOf(int[] choices) => string.Join(',', choices);

    public static string Format(object[] values)
    {
        if (values[0] is NoValue { IsUnstable: true } unstable)
            return UnstablePrefix + Uri.EscapeDataString(unstable.Reason);
        return string.Join(',', values.Select(Figure.Exact));
    }

    public static object[] Parse(string saved, Experiment experiment)
    {
        if (saved.StartsWith(UnstablePrefix, StringComparison.Ordinal))
            return experiment.UnstableValues(Uri.UnescapeDataString(saved[UnstablePrefix.Length..]));

        var texts = saved.Split(',');
        return [.. experiment.Columns.Zip(texts, (column, text) => Figure.Parse(column.Probe.Dimension, text))];
    }
}
