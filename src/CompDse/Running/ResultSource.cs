using System.Diagnostics;
using CompDse.Experiments;
using CompDse.Reporting;

namespace CompDse.Running;

/// <summary>Gets experiments' results from where the options say: the engine and its checkpoints, shards, Slurm or OMNeT++.</summary>
internal sealed class ResultSource(RunOptions options, TextWriter errors)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    private readonly long _began = Stopwatch.GetTimestamp();

    /// <summary>The checkpoints that nobody asked to keep.</summary>
    private readonly List<string> _temporary = [];

    private CheckpointFolder Folder => options.Checkpoint is { } named ? new(named) : CheckpointFolder.Usual;

    /// <summary>Has Slurm do the work first, if it is to.</summary>
    public void Prepare(List<NamedExperiment> experiments)
    {
        if (options.Slurm is not { } count)
            return;

        var array = new SlurmArray(options, experiments, Folder, Say);
        array.Run();
        if (options.Checkpoint is null)
            _temporary.AddRange(experiments.SelectMany(experiment => Shard.All(count).Select(shard => Folder.PathOf(experiment, shard))).Concat(array.Logs));
    }

    public Results Of(NamedExperiment experiment)
    {
        if (options.Slurm is { } count)
            return Merged(experiment, [.. Shard.All(count).Select(shard => Folder.PathOf(experiment, shard))]);
        if (options.Merge.Count > 0)
            return Merged(experiment, CheckpointFolder.Shards(experiment, options.Merge));
        if (options.Omnet is { } projects && experiment.Use(_ => new OmnetRun(experiment, projects, options.Jobs, Say).Run(Warn)) is { } read)
            return read;
        return Results.Of(
            experiment.Experiment, [options.Checkpoint is null ? RunWithSafetyNet(experiment) : RunShard(experiment, Shard.Whole, Folder).Points]);
    }

    public (List<PointResult> Points, string Path) RunShard(NamedExperiment experiment, Shard shard, CheckpointFolder folder)
    {
        using var checkpoint = Checkpoint.Open(folder.PathOf(experiment, shard));
        var points = Run(experiment, shard, checkpoint, checkpoint);
        checkpoint.Finish();
        return (points, checkpoint.Path);
    }

    /// <summary>Once the results are safe, deletes what was saved only to get them.</summary>
    public void Tidy() => _temporary.ForEach(File.Delete);

    private static Results Merged(NamedExperiment experiment, List<string> shards) =>
        Results.Of(experiment.Experiment, [.. Shard.All(shards.Count).Select(shard =>
    {
        // The shard is run again with every point known, which also restores the order of a search.
        using var checkpoint = Checkpoint.Read(shards[shard.Number - 1]);
        return experiment.Use(each => each.RunShare(shard, new(Jobs: 1) { Saved = checkpoint }));
    })]);

    private List<PointResult> RunWithSafetyNet(NamedExperiment experiment)
    {
        using var net = new SafetyNet(experiment, _began, Warn);
        var points = Run(experiment, Shard.Whole, net, net.Checkpoint);
        if (net.Checkpoint is { } begun)
            _temporary.Add(begun.Path);
        return points;
    }

    private List<PointResult> Run(NamedExperiment experiment, Shard shard, ISavedWork saved, Checkpoint? earlier)
    {
        var prefix = experiment.Name is null ? "" : $"{experiment.Name}: ";
        if (earlier is { Recalled: > 0 })
            Say($"{prefix}Resuming with {Wording.Count(earlier.Recalled, "point")} from {earlier.Path}");

        var advice = " (after Ctrl-C, the same command resumes)";
        var progress = new Progress(text => Say(prefix + text + Interlocked.Exchange(ref advice, "")), Quiet);
        return experiment.Use(each => each.RunShare(shard, new(options.Jobs) { Saved = saved, Progress = progress }));
    }

    private void Say(string text) => errors.WriteLine(Problem.Printable(text));

    private void Warn(Problem problem) => errors.WriteLine(problem.AsWarning());
}
