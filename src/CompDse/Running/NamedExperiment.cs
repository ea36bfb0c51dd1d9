namespace CompDse;

/// <summary>An experiment of a study, or the nameless one of a command line.</summary>
internal sealed class NamedExperiment(Experiment experiment, DeclaredExperiment? declared = null)
    : IJob<List<PointResult>>
{
    public Experiment Experiment => experiment;

    public string? Name => declared?.Name;

    public Location Location => declared?.Location ?? default;

    public string FileName => Name ?? "results";

    public string Fingerprint => field ??= Use(CompDse.Fingerprint.Of);

    public bool HasIslands => experiment.Plan is not null;

    public List<PointResult> RunShare(Shard shard, RunContext context) => Use(each => each.RunShare(shard, context));

    /// <summary>Whatever goes wrong is reported at the line that declares the experiment.</summary>
    public T Use<T>(Func<Experiment, T> action) =>
        declared is null ? action(experiment) : declared.Guard(() => action(experiment));
}
