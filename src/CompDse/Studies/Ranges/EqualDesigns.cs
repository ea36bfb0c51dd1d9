namespace CompDse;

/// <summary>
/// Finds the points whose difference in a measure is noise. Each run is compared with itself, so the speed of a run
/// cancels out, and a small gain that every run shows counts although the ranges overlap.
/// </summary>
internal static class EqualDesigns
{
    /// <summary>
    /// A difference of this share in every run is real. Two or three runs are too few for the test to see that, if they
    /// disagree on its size.
    /// </summary>
    private const double ClearDifference = 0.05;

    /// <summary>
    /// For each point, the number that it shares with the points that it equals, or null if it equals none. Equality
    /// is not transitive, so a group consists of its least point and the next points that equal that one.
    /// </summary>
    public static int?[] GroupsOf(IReadOnlyList<PointResult> points, int column, Probe probe)
    {
        var ranged = points.Index().Where(entry => entry.Item.RangeAt(column) is not null);
        var groups = new List<List<int>>();
        foreach (var comparable in ranged.GroupBy(entry => RunsOf(entry.Item), entry => entry.Index))
        {
            List<int>? group = null;
            foreach (var index in comparable.OrderBy(index => points[index].Values[column]))
            {
                if (group is null || !DifferByNoise(points[group[0]], points[index], column, probe))
                    groups.Add(group = []);
                group.Add(index);
            }
        }

        var numbers = new int?[points.Count];
        foreach (var (number, group) in groups.Where(group => group.Count > 1).OrderBy(group => group.Min()).Index())
            group.ForEach(index => numbers[index] = number + 1);
        return numbers;
    }

    /// <summary>
    /// The other allowed designs that a search with one objective cannot tell from its best, best first.
    /// </summary>
    public static List<PointResult> EqualToBest(Results results)
    {
        if (results.Experiment.Plan is not { Objectives: [var objective] } plan || results.Points is not [var best])
            return [];
        if (best.RangeAt(objective.Column) is null)
            return [];

        var probe = results.Experiment.Columns[objective.Column].Probe;
        var allowed = results.Evaluated.Where(point =>
            point != best && point.Samples is not null && plan.Violation(point) == 0
        );
        var equal = allowed.Where(point =>
            RunsOf(point) == RunsOf(best) && DifferByNoise(best, point, objective.Column, probe)
        );
        return [.. equal.OrderBy(objective.Score)];
    }

    /// <summary>Points can be paired only if they were simulated in the same recordings.</summary>
    private static (Workload, Mode) RunsOf(PointResult point)
    {
        var design = point.Design;
        return (design.Workload.Origin, design.Mode);
    }

    /// <summary>The paired t-test: the 95% confidence interval of the mean difference includes zero.</summary>
    private static bool DifferByNoise(PointResult first, PointResult second, int column, Probe probe)
    {
        // A bound or a missed deadline is no estimate.
        if (probe.IsBound || probe.IsOfDeadlines)
            return first.Values[column].Equals(second.Values[column]);

        var pairs = first
            .Samples!.Runs.Zip(second.Samples!.Runs, (a, b) => (A: a[column], B: b[column]))
            .Where(pair => pair.A is not NoValue && pair.B is not NoValue)
            .Select(pair => (A: Figure.Number(pair.A), B: Figure.Number(pair.B)))
            .ToList();
        if (pairs.Count < 2)
            return false;

        var shares = pairs.ConvertAll(pair => pair.A == pair.B ? 0 : (pair.B - pair.A) / Math.Max(pair.A, pair.B));
        if (shares.Min() > ClearDifference || shares.Max() < -ClearDifference)
            return false;

        var (mean, margin) = Statistics.Estimate(shares);
        return Math.Abs(mean) <= margin;
    }
}
