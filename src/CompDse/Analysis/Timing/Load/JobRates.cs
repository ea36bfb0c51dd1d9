namespace CompDse;

/// <summary>
/// The mean rates, per second, at which tasks must run jobs and inboxes get messages if nothing falls behind.
/// </summary>
internal sealed class JobRates
{
    private const double PicosecondsInASecond = 1e12;

    private readonly Design _design;
    private readonly TaskGraph _graph;
    private readonly bool _countsWhatCanBeShed;
    private readonly double?[] _byTask;

    /// <param name="design">The design.</param>
    /// <param name="countsWhatCanBeShed">
    /// Whether to count the releases that an activation limit can skip, and the messages that a queue can drop.
    /// </param>
    public JobRates(Design design, bool countsWhatCanBeShed)
    {
        _design = design;
        _graph = design.TaskGraph;
        _countsWhatCanBeShed = countsWhatCanBeShed;
        _byTask = new double?[_graph.Tasks.Length];
    }

    /// <summary>
    /// Whether each message of a trigger counts as a job, which gives the highest rates. Otherwise a job takes as many
    /// further messages of its trigger as its body can.
    /// </summary>
    public bool HasAJobForEachMessage { get; init; }

    public double OfTask(TaskNode task)
    {
        if (_byTask[task.Index] is { } known)
            return known;

        // A cycle of triggers sets its own pace, so what comes back to this task counts for nothing.
        _byTask[task.Index] = 0;
        var rate = task.Triggers.Length > 0 ? task.Triggers.Min(inbox => OfTrigger(task, inbox)) : OfClock(task.Spec);
        _byTask[task.Index] = rate;
        return rate;
    }

    /// <summary>The rate of the messages that an inbox keeps. Replayed processes end, so they have no rate.</summary>
    public double OfInbox(int inbox)
    {
        var topic = _graph.Topics[_graph.Inboxes[inbox].Topic];
        var queue = _design.QueueOf(topic);
        if (queue.IsBounded && !queue.Blocks && !_countsWhatCanBeShed)
            return 0;

        var input = topic.Spec?.InputInterval is { } interval
            ? _design.Timing.InputRate * PicosecondsInASecond / interval.Mean
            : 0;
        return input + topic.Outlets.Sum(OfOutlet);
    }

    private double OfTrigger(TaskNode task, int inbox) =>
        OfInbox(inbox) / (HasAJobForEachMessage ? 1 : task.MostMessagesOfAJob(inbox));

    private double OfOutlet(int outlet)
    {
        var writer = _graph.Outlets[outlet].Writer;
        if (!_graph.IsTask(writer))
            return 0;

        var task = _graph.Tasks[writer];
        return OfTask(task) * task.Writes.Where(write => write.Outlet == outlet).Sum(write => write.MeanCount);
    }

    private double OfClock(TaskSpec task)
    {
        var settings = _design.SettingsOf(task);
        if (!task.IsClocked || (settings.CanSkipReleases && !_countsWhatCanBeShed))
            return 0;

        var extraGap = (task.ExtraGap?.Mean ?? 0) / _design.Timing.InputRate;
        return PicosecondsInASecond / (settings.Period + extraGap);
    }
}
