namespace CompDse;

/// <summary>The job of running an experiment of a study, or the nameless experiment of a command line.</summary>
internal sealed class ExperimentJob(Experiment experiment, RunOptions options, DeclaredExperiment? declared = null)
    : IJob
{
    public Experiment Experiment => experiment;

    public string? Name => declared?.Name;

    public Location Location => declared?.Location ?? default;

    public string FileName => Name ?? ExperimentPresentation.UsualFileName;

    public string Fingerprint => field ??= Guard(() => ExperimentFingerprint.Of(experiment));

    public bool HasIslands => experiment.Plan is not null;

    public string OutputKind => Name is null ? "what-if-results" : "study-results";

    public void CheckOptions()
    {
        // How many points a search finds is known only after its run.
        if (experiment.Plan is null)
            Guard(() => options.Details.PointAmong(experiment.PointCount));

        var lacksTimeline = options.Timeline is not null && !experiment.Kind.HasTimeline;
        var lacksCode = options.Details.ShowsCode && !experiment.Kind.HasCode;
        if (lacksTimeline || lacksCode)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{experiment.Base.Declaration.Description} has no --timeline and no --code. Use --explain or --report."
            );
        }
    }

    public void RunShard(Shard shard, RunContext context) => RunShare(shard, context);

    public IOutcome Run(ShareSource source)
    {
        Results? results = null;
        if (options.Omnet is { } projects)
            results = Guard(() => new OmnetRun(this, projects, options.Jobs, source.Log).Run());

        results ??= Results.Of(experiment, source.SharesOf(this, RunShare));
        return new ExperimentOutcome(Name, results);
    }

    public T Guard<T>(Func<T> action) => declared is null ? action() : declared.Guard(action);

    private List<PointResult> RunShare(Shard shard, RunContext context) =>
        Guard(() => experiment.RunShare(shard, context));
}
