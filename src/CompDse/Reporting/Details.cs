namespace CompDse.Reporting;

/// <summary>What is printed of points beyond their values.</summary>
/// <param name="Explains">Their critical paths.</param>
/// <param name="ShowsCode">Their designs as C#.</param>
/// <param name="Point">The only one that this is for, if one was named.</param>
internal readonly record struct Details(bool Explains, bool ShowsCode, int? Point)
{
    public bool Covers(PointResult point, Results results) => Point is null || point == Chosen(results);

    /// <summary>The named point, or else the best; null if there is none.</summary>
    public PointResult? Chosen(Results results) => Point >= results.Points.Count
        ? throw new CompDseException(ErrorCode.Usage, $"there is no point {Point}, but {Wording.Count(results.Points.Count, "point")}. Count from 0.")
        : results.Points.ElementAtOrDefault(Point ?? results.Best);

    public IEnumerable<string> Paragraphs(Results results)
    {
        if (Chosen(results) is not { } chosen || !(Explains || ShowsCode))
            yield break;

        if (Explains && Point is null && results.Points.Count > 1)
            yield return ResultTable.CriticalPaths(results);
        if (results.Points.Count > 1)
            yield return $"Point {Point ?? results.Best}{(Point is null ? ", the best; --point N chooses another" : "")}:{Environment.NewLine}";
        if (Explains)
            yield return chosen.Explain().ToString();
        if (ShowsCode)
            yield return chosen.ToCode().ReplaceLineEndings() + Environment.NewLine;
    }
}
