namespace CompDse;

/// <summary>Gives the measures of a design that come from its bounds, and not from a run.</summary>
internal sealed class BoundMeasures(Design design)
{
    private readonly TimingBounds _bounds = TimingBounds.Of(design);

    private IEnumerable<TaskNode> TasksWithDeadlines =>
        design.TaskGraph.Tasks.Where(task => design.SettingsOf(task.Spec).Deadline is not null);

    public object Read(Probe probe) =>
        probe.Kind switch
        {
            MeasureKind.UnprovenDeadlines => TasksWithDeadlines.Count(task => !_bounds.ProvesDeadlineOf(task)),
            MeasureKind.Slack => LeastSlack(),
            _ => BoundOf(probe).AsValue(),
        };

    /// <summary>Says which bound a measure lacks and why, or gives null if it lacks none.</summary>
    public string? FirstMissingBound(Probe probe)
    {
        if (probe.IsOfDeadlines)
        {
            var unbounded = TasksWithDeadlines.FirstOrDefault(task => _bounds.ResponseOf(task).Time is null);
            return unbounded is null ? null : Describe(unbounded.Name, _bounds.ResponseOf(unbounded));
        }

        var bound = BoundOf(probe);
        return bound.Time is null ? Describe(probe.Subject!, bound) : null;
    }

    private static string Describe(string subject, TimingBound none) =>
        $"'{subject}' has no bound, because {none.Reason}";

    /// <summary>The bound of a task's response time, or of a chain.</summary>
    private TimingBound BoundOf(Probe probe)
    {
        if (probe.Chain is null)
            return _bounds.ResponseOf(design.TaskGraph.TaskNamed(probe.Subject!));

        var bounds = _bounds.OfChain(design.TaskGraph.PathOf(probe.Chain).Checked());
        return probe.Kind == MeasureKind.ReactionBound ? bounds.Reaction : bounds.Age;
    }

    private object LeastSlack()
    {
        var slacks = TasksWithDeadlines.Select(SlackOf).ToList();
        return slacks.Count == 0 || slacks.Contains(null) ? NoValue.None : slacks.Min()!;
    }

    private Duration? SlackOf(TaskNode task) =>
        new Duration(design.SettingsOf(task.Spec).Deadline!.Value) - _bounds.ResponseOf(task).Time;
}
