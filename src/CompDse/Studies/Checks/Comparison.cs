using System.Globalization;

namespace CompDse;

/// <summary>A check that failed, at one point or for a whole experiment.</summary>
internal sealed record Finding(ErrorCode Code, string Where, string What, string Expected, string Actual)
{
    public string Sentence =>
        $"{(Where == "" ? "" : $"at {Where}, ")}{What} is {Actual}, but "
        + (
            Code == ErrorCode.BaselineChanged
                ? $"{Expected} in the baseline. If that is intended, write the baseline again."
                : $"must be {Expected}."
        );
}

/// <summary>
/// How one experiment's results differ from its baseline. A change for the better counts too, as the baseline no longer
/// guards it.
/// </summary>
internal sealed class Comparison(StoredResults then, StoredResults now, double tolerance)
{
    // A change of exactly the tolerance passes, however its division rounds.
    private readonly double _tolerance = tolerance * (1 + 1e-9);

    public static Finding Presence(string where, string what, bool isNew) =>
        new(ErrorCode.BaselineChanged, where, what, isNew ? "absent" : "present", isNew ? "present" : "absent");

    public IEnumerable<Finding> Findings()
    {
        if (!then.Objectives.SequenceEqual(now.Objectives))
            return [new(ErrorCode.BaselineChanged, "", "the goal", Goal(then), Goal(now))];
        if (then.Points is [] || now.Points is [])
        {
            return then.Points.Count == now.Points.Count
                ? []
                : [Presence("", "a design within the constraints", isNew: then.Points is [])];
        }

        var old = Shared(then);
        var present = Shared(now);
        var columns = old.Except(present)
            .Select(name => Presence("", name, isNew: false))
            .Concat(present.Except(old).Select(name => Presence("", name, isNew: true)))
            .ToList();
        return now.Objectives is [] ? columns.Concat(OfSweep([.. present.Intersect(old)]))
            : columns.Count > 0 ? columns
            : OfSearch();
    }

    private static List<string> Shared(StoredResults results) =>
        [
            .. results
                .Points[0]
                .Values.Keys.Where(name => results.Points.TrueForAll(point => point.Values.ContainsKey(name))),
        ];

    private static string Goal(StoredResults results) =>
        results.Objectives is []
            ? "a sweep"
            : string.Join(
                " and ",
                results.Objectives.Select(objective => $"{(objective.IsMaximised ? "most" : "least")} {objective.Name}")
            );

    // An axis may have two values that read the same.
    private static Dictionary<(string Key, int Repeat), StoredPoint> ByKey(StoredResults results) =>
        results
            .Points.GroupBy(point => point.Key)
            .SelectMany(same => same.Select((point, repeat) => ((same.Key, repeat), point)))
            .ToDictionary();

    private static double Change(StoredPoint old, StoredPoint present, string column)
    {
        var before = old.Values[column];
        var after = present.Values[column];
        if (Equals(before, after))
            return 0;
        if (before is Unstable || after is Unstable)
            return double.PositiveInfinity;
        return (Figure.Number(after) - Figure.Number(before)) / Math.Abs(Figure.Number(before));
    }

    private IEnumerable<Finding> OfSweep(List<string> columns)
    {
        var old = ByKey(then);
        var present = ByKey(now);
        return old.Where(point => !present.ContainsKey(point.Key))
            .Select(point => Presence(point.Value.Where, "the point", isNew: false))
            .Concat(
                present.SelectMany(point =>
                    old.TryGetValue(point.Key, out var before)
                        ? Changes(before, point.Value, columns, point.Value.Where)
                        : [Presence(point.Value.Where, "the point", isNew: true)]
                )
            );
    }

    // Another design that is as good is no change. Each front must have, for every point of the other, one that is
    // nearly as good.
    private IEnumerable<Finding> OfSearch()
    {
        double Loss(StoredPoint old, StoredPoint present, int side) =>
            now.Objectives.Max(each => side * (each.IsMaximised ? -1 : 1) * Change(old, present, each.Name));

        var lost = then.Points.Select(old =>
            (Old: old, Present: now.Points.MinBy(present => Loss(old, present, +1))!, Side: +1)
        );
        var gained = now.Points.Select(present =>
            (Old: then.Points.MinBy(old => Loss(old, present, -1))!, Present: present, Side: -1)
        );
        return lost.Concat(gained)
            .Where(pair => Loss(pair.Old, pair.Present, pair.Side) > _tolerance)
            .DistinctBy(pair => (pair.Old, pair.Present))
            .SelectMany(pair =>
                Changes(
                    pair.Old,
                    pair.Present,
                    now.Objectives.Select(objective => objective.Name),
                    $"point {now.Points.IndexOf(pair.Present)}"
                )
            );
    }

    private IEnumerable<Finding> Changes(
        StoredPoint old,
        StoredPoint present,
        IEnumerable<string> columns,
        string where
    ) =>
        from column in columns
        let change = Change(old, present, column)
        where Math.Abs(change) > _tolerance
        let share = double.IsFinite(change)
            ? $" ({change.ToString(Math.Abs(change) < 1e-4 ? "+0.0e0%;-0.0e0%" : "+0.00%;-0.00%", CultureInfo.InvariantCulture)})"
            : ""
        select new Finding(
            ErrorCode.BaselineChanged,
            @where,
            column,
            TextTable.Figure(old.Values[column]),
            TextTable.Figure(present.Values[column]) + share
        );
}
