using System.Globalization;

namespace CompDse;

/// <summary>
/// Finds how one job's results differ from its baseline. A change for the better counts too, as the baseline no longer
/// guards it.
/// </summary>
internal sealed class BaselineComparison(StoredResults baseline, StoredResults current, double tolerance)
{
    /// <summary>A change below this share is printed with an exponent, as it would round to 0.00%.</summary>
    private const double LeastPlainChange = 1e-4;

    // A change of exactly the tolerance passes, however its division rounds.
    private readonly double _tolerance = tolerance * (1 + 1e-9);

    public IEnumerable<Finding> Findings()
    {
        if (!baseline.Objectives.SequenceEqual(current.Objectives))
            return [new(ErrorCode.BaselineChanged, Where: "", "the goal", GoalOf(baseline), GoalOf(current))];
        if (baseline.Points is [] && current.Points is [])
            return [];
        if (baseline.Points is [] || current.Points is [])
            return [Finding.OfPresence("", "a design within the constraints", isNew: baseline.Points is [])];

        var oldColumns = ColumnsOf(baseline);
        var newColumns = ColumnsOf(current);
        List<Finding> changedColumns =
        [
            .. oldColumns.Except(newColumns).Select(name => Finding.OfPresence("", name, isNew: false)),
            .. newColumns.Except(oldColumns).Select(name => Finding.OfPresence("", name, isNew: true)),
        ];
        if (current.Objectives is [])
            return changedColumns.Concat(CompareRows([.. newColumns.Intersect(oldColumns)]));
        return changedColumns.Count > 0 ? changedColumns : CompareFronts();
    }

    /// <summary>The columns that all points have.</summary>
    private static List<string> ColumnsOf(StoredResults results) =>
        [
            .. results
                .Points[0]
                .Values.Keys.Where(name => results.Points.TrueForAll(point => point.Values.ContainsKey(name))),
        ];

    private static string GoalOf(StoredResults results) =>
        results.Objectives is [] ? "a sweep" : string.Join(" and ", results.Objectives);

    /// <summary>
    /// An axis may have two values that read the same, so points of one key are told apart by their order.
    /// </summary>
    private static Dictionary<(string Key, int Repeat), StoredPoint> ByKey(StoredResults results)
    {
        var points = new Dictionary<(string Key, int Repeat), StoredPoint>();
        foreach (var group in results.Points.GroupBy(point => point.Key))
        {
            foreach (var (repeat, point) in group.Index())
                points.Add((group.Key, repeat), point);
        }

        return points;
    }

    /// <summary>
    /// The change of a column as a share of its old value. It is infinite if only one of the points has a value.
    /// </summary>
    private static double RelativeChange(StoredPoint oldPoint, StoredPoint newPoint, string column)
    {
        var before = oldPoint.Values[column];
        var after = newPoint.Values[column];
        if (Equals(before, after))
            return 0;
        if (before is NoValue || after is NoValue)
            return double.PositiveInfinity;
        return (Figure.Number(after) - Figure.Number(before)) / Math.Abs(Figure.Number(before));
    }

    private static string InBrackets(double change)
    {
        if (!double.IsFinite(change))
            return "";

        var format = Math.Abs(change) < LeastPlainChange ? "+0.0e0%;-0.0e0%" : "+0.00%;-0.00%";
        return $" ({change.ToString(format, CultureInfo.InvariantCulture)})";
    }

    /// <summary>Compares each point of a sweep, or each reception, with the row of the same key.</summary>
    private List<Finding> CompareRows(List<string> columns)
    {
        var oldPoints = ByKey(baseline);
        var newPoints = ByKey(current);
        var findings = new List<Finding>();
        foreach (var (key, point) in oldPoints)
        {
            if (!newPoints.ContainsKey(key))
                findings.Add(Finding.OfPresence(point.Where, "the point", isNew: false));
        }

        foreach (var (key, point) in newPoints)
        {
            if (oldPoints.TryGetValue(key, out var oldPoint))
                findings.AddRange(Changes(oldPoint, point, columns, point.Where));
            else
                findings.Add(Finding.OfPresence(point.Where, "the point", isNew: true));
        }

        return findings;
    }

    /// <summary>
    /// Another design that is as good is no change. So each front must have, for every point of the other front, a
    /// point that is nearly as good.
    /// </summary>
    private IEnumerable<Finding> CompareFronts()
    {
        var unmatched = new List<(StoredPoint Old, StoredPoint New)>();
        foreach (var oldPoint in baseline.Points)
        {
            var nearest = current.Points.MinBy(newPoint => Worsening(oldPoint, newPoint).Max())!;
            if (Worsening(oldPoint, nearest).Max() > _tolerance)
                unmatched.Add((oldPoint, nearest));
        }

        foreach (var newPoint in current.Points)
        {
            var nearest = baseline.Points.MinBy(oldPoint => LargestGain(oldPoint, newPoint))!;
            if (LargestGain(nearest, newPoint) > _tolerance)
                unmatched.Add((nearest, newPoint));
        }

        var objectives = current.Objectives.ConvertAll(objective => objective.Name);
        return unmatched
            .Distinct()
            .SelectMany(pair => Changes(pair.Old, pair.New, objectives, $"point {current.Points.IndexOf(pair.New)}"));

        double LargestGain(StoredPoint oldPoint, StoredPoint newPoint) => -Worsening(oldPoint, newPoint).Min();
    }

    /// <summary>For each objective, the share by which the new point is worse than the old point.</summary>
    private IEnumerable<double> Worsening(StoredPoint oldPoint, StoredPoint newPoint) =>
        current.Objectives.Select(objective =>
            (objective.IsMaximised ? -1 : 1) * RelativeChange(oldPoint, newPoint, objective.Name)
        );

    private IEnumerable<Finding> Changes(StoredPoint oldPoint, StoredPoint newPoint, List<string> columns, string where)
    {
        foreach (var column in columns)
        {
            var change = RelativeChange(oldPoint, newPoint, column);
            if (Math.Abs(change) > _tolerance)
            {
                var expected = TextTable.Figure(oldPoint.Values[column]);
                var actual = TextTable.Figure(newPoint.Values[column]) + InBrackets(change);
                yield return new(ErrorCode.BaselineChanged, where, column, expected, actual);
            }
        }
    }
}
