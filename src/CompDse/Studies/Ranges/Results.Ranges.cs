namespace CompDse;

// Which points of a model with several runs are equal.
public sealed partial class Results
{
    private Dictionary<(PointResult Point, int Column), int>? _groups;

    /// <summary>Whether the values are of the typical run alone, although the model has more.</summary>
    internal bool LacksOtherRuns { get; private set; }

    /// <inheritdoc cref="EqualDesigns.EqualToBest"/>
    internal List<PointResult> EqualToBest => field ??= EqualDesigns.EqualToBest(this);

    /// <summary>The hash that a baseline compares. One run of a model is not that model.</summary>
    internal string ModelFingerprint => Experiment.ModelFingerprint + (LacksOtherRuns ? "-typical-run" : "");

    /// <summary>The results of a simulator that knows only the typical run of each model.</summary>
    internal static Results OfTypicalRun(Experiment experiment, List<PointResult> points) =>
        new(experiment, points, shares: 1)
        {
            LacksOtherRuns = points.Exists(point => OtherRun.Of(point.Design, furtherModes: []).Count > 0),
        };

    /// <summary>
    /// The number that one of <see cref="Points"/> shares with those that equal it in a column, if any do.
    /// </summary>
    internal int? GroupOf(PointResult point, int column)
    {
        _groups ??= FindGroups();
        return _groups.TryGetValue((point, column), out var group) ? group : null;
    }

    private Dictionary<(PointResult Point, int Column), int> FindGroups()
    {
        var groups = new Dictionary<(PointResult Point, int Column), int>();
        foreach (var (index, column) in Experiment.Columns.Index())
        {
            foreach (var (point, group) in Points.Zip(EqualDesigns.GroupsOf(Points, index, column.Probe)))
            {
                if (group is { } number)
                    groups[(point, index)] = number;
            }
        }

        return groups;
    }
}
