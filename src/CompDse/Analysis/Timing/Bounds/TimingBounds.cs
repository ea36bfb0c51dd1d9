namespace CompDse;

/// <summary>
/// Safe bounds for the tasks and chains of one design in its mode. They hold for any offsets, and for any execution
/// times from the least to the largest.
/// </summary>
internal sealed class TimingBounds
{
    private readonly Design _design;

    private TimingBounds(Design design) => _design = design;

    /// <summary>Analyses a design that a simulator can load.</summary>
    public static TimingBounds Of(Design design) => new(design);

    /// <summary>The longest time from the release of any of a task's jobs to its end.</summary>
    public TimingBound ResponseOf(TaskNode task) =>
        TimingBound.None($"no analysis covers '{task.Name}' in mode '{_design.Mode}'");

    public ChainBounds OfChain(ChainPath path)
    {
        var none = TimingBound.None($"no analysis covers '{path.Chain.Name}' in mode '{_design.Mode}'");
        return new(none, none);
    }

    /// <summary>
    /// Whether every release of a task becomes a job that ends by its deadline. The task must have one.
    /// </summary>
    public bool ProvesDeadlineOf(TaskNode task) =>
        ResponseOf(task).Time?.TotalPicoseconds <= _design.SettingsOf(task.Spec).Deadline;
}
