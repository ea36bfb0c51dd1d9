namespace CompDse.Reporting;

/// <summary>What is printed of points beyond their values.</summary>
/// <param name="Explains">Their critical paths.</param>
/// <param name="ShowsCode">Their designs as C#.</param>
/// <param name="Point">The only one that this is for, if one was named.</param>
internal readonly record struct Details(bool Explains, bool ShowsCode, int? Point)
{
    public bool Covers(PointResult point, Results results) => Point is null || point == Chosen(results);

    /// <summary>The named point, or else the best, or the nearest to the constraints.</summary>
    public PointResult Chosen(Results results) => results.Points.Count == 0 ? results.Nearest : results.Points[Among(results.Points.Count) ?? results.Best];

    public int? Among(int points) => Point >= points
        ? throw new CompDseException(ErrorCode.Usage, $"there is no point {Point}, but {Wording.Count(points, "point")}. Count from 0.")
        : Point;

    public IEnumerable<string> Paragraphs(Results results)
    {
        if (!Explains && !ShowsCode)
            yield break;

        var chosen = Chosen(results);
        if (Explains && chosen.Design.Queueing is null && Point is null && results.Points.Count > 1)
            yield return ResultTable.CriticalPaths(results);
        if (results.Points.Count > 1)
            yield return $"Point {Point ?? results.Best}{(Point is null ? ", the best; --point N chooses another" : "")}:{Environment.NewLine}";
        if (Explains)
            yield return chosen.Design.Queueing is null ? chosen.Explain().ToString() : Prediction.Run(chosen.Design).ToString();
        if (ShowsCode)
            yield return chosen.ToCode().ReplaceLineEndings() + Environment.NewLine;
    }
}
