namespace CompDse;

/// <summary>Adds the values of points to a table, with their ranges and the groups of equal points.</summary>
internal sealed class ValueColumns(Results results, IReadOnlyList<PointResult> points)
{
    private readonly Experiment _experiment = results.Experiment;

    /// <summary>The sentence that explains the groups, if the table has any.</summary>
    public static IEnumerable<string> Notes(Results results)
    {
        var columns = new ValueColumns(results, results.Points);
        if (Enumerable.Range(0, results.Experiment.Columns.Length).Any(columns.ShowsGroups))
            yield return $"Points with the same number under '{RangeNotes.GroupHeader}' are equal, as their difference is noise.";
    }

    public void AddTo(TextTable table)
    {
        foreach (var (index, column) in _experiment.Columns.Index())
        {
            var followsItsMean =
                column.Probe.IsMargin && _experiment.Columns[index - 1].Probe == column.Probe with { IsMargin = false };
            List<object> values = [.. points.Select(point => point.Values[index])];
            table.Values(
                followsItsMean ? "+/-" : column.Name,
                values,
                RangeNotes.IsRough(_experiment.Base, column.Probe)
            );
            if (ShowsRanges(index))
                table.Figures(RangeNotes.RangeHeader, points.Select(point => RangeNotes.Text(point.RangeAt(index))));
            if (ShowsGroups(index))
                table.Figures(RangeNotes.GroupHeader, points.Select(point => $"{results.GroupOf(point, index)}"));
        }
    }

    private bool ShowsRanges(int column) => points.Any(point => point.RangeAt(column) is { IsWide: true });

    private bool ShowsGroups(int column) =>
        ShowsRanges(column) && points.Any(point => results.GroupOf(point, column) is not null);
}
