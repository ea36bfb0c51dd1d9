namespace CompDse;

/// <summary>
/// Safe bounds for the tasks and chains of one design in its mode. They hold for any offsets, and for any execution
/// times from the least to the largest.
/// </summary>
internal sealed class TimingBounds
{
    private readonly Design _design;

    private TimingBounds(Design design) => _design = design;

    private SystemAnalysis Analysis => field ??= SystemAnalysis.Of(_design);

    private ChainAnalysis Chains => field ??= new(Analysis);

    /// <summary>Analyses a design that a simulator can load.</summary>
    public static TimingBounds Of(Design design) => new(design);

    /// <summary>The longest time from the release of any of a task's jobs to its end.</summary>
    public TimingBound ResponseOf(TaskNode task) => Analysis.ResponseOf(Analysis.Tasks[task.Index]).ToTimingBound();

    public ChainBounds OfChain(ChainPath path) => Chains.BoundsOf(path.Checked());

    /// <summary>
    /// Whether every release of a task becomes a job that ends by its deadline. The task must have one.
    /// </summary>
    public bool ProvesDeadlineOf(TaskNode task)
    {
        // A bound holds for the model, and so says nothing sure of a system that has more than the model.
        if (_design.Workload.Unmodelled.Count > 0)
            return false;

        var profile = Analysis.Tasks[task.Index];
        var response = Analysis.ResponseOf(profile);
        return response.Exists && response.Time <= profile.Settings.Deadline && !Analysis.MaySkipReleases(profile);
    }
}
