namespace CompDse;

/// <summary>
/// A point as a checkpoint holds it. The fields of a checkpoint are ASCII without blanks. A point of a model with
/// several runs has the three groups of rows of its <see cref="PointSamples"/>, and any other point has one row.
/// </summary>
internal static class SavedPoint
{
    private const string UnstablePrefix = NoValue.UnstableLabel + ":";
    private const char RowSeparator = ';';
    private const char GroupSeparator = '|';

    public static string KeyOf(int[] choices) => string.Join(',', choices);

    public static string Format(Evaluation point)
    {
        if (point.Samples is not { } samples)
            return FormatRow(point.Values);

        List<object[]>[] groups = [samples.Runs, samples.Assumptions, samples.Allowances];
        return string.Join(GroupSeparator, groups.Select(rows => string.Join(RowSeparator, rows.Select(FormatRow))));
    }

    public static Evaluation Parse(string saved, Experiment experiment)
    {
        if (saved.Split(GroupSeparator) is not [var runs, var assumptions, var allowances])
            return new(ParseRow(saved, experiment));

        return Evaluation.Of(new(ParseRows(runs), ParseRows(assumptions), ParseRows(allowances)), experiment);

        List<object[]> ParseRows(string group) =>
            [
                .. group
                    .Split(RowSeparator, StringSplitOptions.RemoveEmptyEntries)
                    .Select(row => ParseRow(row, experiment)),
            ];
    }

    private static string FormatRow(object[] values)
    {
        if (values[0] is NoValue { IsUnstable: true } unstable)
            return UnstablePrefix + Uri.EscapeDataString(unstable.Reason);
        return string.Join(',', values.Select(Figure.Exact));
    }

    private static object[] ParseRow(string saved, Experiment experiment)
    {
        if (saved.StartsWith(UnstablePrefix, StringComparison.Ordinal))
            return experiment.UnstableValues(Uri.UnescapeDataString(saved[UnstablePrefix.Length..]));

        var texts = saved.Split(',');
        return [.. experiment.Columns.Zip(texts, (column, text) => Figure.Parse(column.Probe.Dimension, text))];
    }
}
