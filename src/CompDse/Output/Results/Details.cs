namespace CompDse;

/// <summary>What is printed of points beyond their values.</summary>
/// <param name="Explains">Their critical paths.</param>
/// <param name="ShowsCode">Their designs as C#.</param>
/// <param name="Point">The only one that this is for, if one was named.</param>
internal readonly record struct Details(bool Explains, bool ShowsCode, int? Point)
{
    public bool Covers(PointResult point, Results results) => Point is null || point == Chosen(results);

    /// <summary>
    /// The named point, or else the best, or the nearest to the constraints. If all points of a sweep are unstable, it
    /// is the first.
    /// </summary>
    public PointResult Chosen(Results results) =>
        results.Points.Count == 0 ? results.Nearest : results.Points[IndexIn(results)];

    public int? Among(int points) =>
        Point >= points
            ? throw new CompDseException(
                ErrorCode.Usage,
                $"there is no point {Point}, but {Wording.Count(points, "point")}. Count from 0."
            )
            : Point;

    public IEnumerable<string> Paragraphs(Results results)
    {
        if (!Explains && !ShowsCode)
            yield break;

        var chosen = Chosen(results);
        if (Explains && chosen.Design.Queueing is null && Point is null && results.Points.Count > 1)
            yield return ResultTable.CriticalPaths(results);
        if (results.Points.Count > 1)
        {
            var hint = Point is null && chosen.IsStable ? ", the best; --point N chooses another" : "";
            yield return $"Point {IndexIn(results)}{hint}:{Environment.NewLine}";
        }

        if (Explains)
            yield return Explain(chosen);
        if (ShowsCode)
            yield return chosen.ToCode().ReplaceLineEndings() + Environment.NewLine;
    }

    private static string Explain(PointResult point)
    {
        if (point.Instability is { } instability)
            return Problem.Printable($"It has no figures, as {instability.Reason}") + Environment.NewLine;
        return point.Design.Queueing is null ? point.Explain().ToString() : Prediction.Run(point.Design).ToString();
    }

    private int IndexIn(Results results) => Among(results.Points.Count) ?? Math.Max(results.Best, 0);
}
