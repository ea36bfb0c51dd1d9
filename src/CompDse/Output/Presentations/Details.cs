namespace CompDse;

/// <summary>What is printed of points beyond their values.</summary>
/// <param name="Explains">Whether what explains the values is printed, such as the critical path.</param>
/// <param name="ShowsCode">Whether the design is printed as C#.</param>
/// <param name="Point">The number of the only point that the details are for, if one was named.</param>
internal readonly record struct Details(bool Explains, bool ShowsCode, int? Point)
{
    /// <summary>The point that was named, if any. It throws if that point is not among so many.</summary>
    public int? PointAmong(int points)
    {
        if (Point >= points)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"there is no point {Point}, but {Wording.Count(points, "point")}. Count from 0."
            );
        }

        return Point;
    }

    /// <summary>
    /// The index of the named point, or else of the best. If all points of a sweep are unstable, it is the first.
    /// </summary>
    public int IndexIn(Results results) => PointAmong(results.Points.Count) ?? Math.Max(results.Best, 0);

    /// <summary>
    /// The point at <see cref="IndexIn"/>, or the nearest to the constraints if a search has found none.
    /// </summary>
    public PointResult Chosen(Results results) =>
        results.Points.Count == 0 ? results.Nearest : results.Points[IndexIn(results)];

    /// <summary>Whether a point gets its details in JSON. Unless one was named, all do.</summary>
    public bool Covers(PointResult point, Results results) => Point is null || point == Chosen(results);
}
