using System.Diagnostics;

namespace CompDse;

/// <summary>
/// Gets the shares of jobs from where the options say: this machine and its checkpoints, shards, or Slurm.
/// </summary>
internal sealed class ShareSource(RunOptions options, TextWriter errors)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    private readonly long _began = Stopwatch.GetTimestamp();

    /// <summary>The checkpoints that nobody asked to keep.</summary>
    private readonly List<string> _temporary = [];

    private CheckpointFolder Folder => options.Checkpoint is { } named ? new(named) : CheckpointFolder.Usual;

    /// <summary>Has Slurm do the work first, if it is to.</summary>
    public void Prepare(IReadOnlyList<IJob> jobs)
    {
        if (options.Slurm is not { } count)
            return;

        var array = new SlurmArray(options, jobs, Folder, Say);
        array.Run();
        if (options.Checkpoint is null)
        {
            _temporary.AddRange(
                jobs.SelectMany(job => Shard.All(count).Select(shard => Folder.PathOf(job, shard))).Concat(array.Logs)
            );
        }
    }

    public List<T> Of<T>(IJob<T> job) =>
        options.Slurm is { } count ? Merged(job, [.. Shard.All(count).Select(shard => Folder.PathOf(job, shard))])
        : options.Merge.Count > 0 ? Merged(job, CheckpointFolder.Shards(job, options.Merge))
        : [options.Checkpoint is null ? RunWithSafetyNet(job) : RunSaving(job, Shard.Whole, Folder)];

    /// <summary>
    /// A shard ignores the options for results, so that one command line serves for all shards and for their merge.
    /// </summary>
    /// <returns>The exit code.</returns>
    public int RunShard(IReadOnlyList<IJob<object>> jobs, Shard shard, TextWriter output)
    {
        var folder = new CheckpointFolder(options.Checkpoint ?? options.Output!);
        foreach (var job in jobs)
            RunSaving(job, shard, folder);

        var paths = jobs.Select(job => folder.PathOf(job, shard));
        output.WriteLine(
            options.Json
                ? JsonText.Document(json => json.WriteStrings("checkpoints", paths))
                : string.Join(
                    Environment.NewLine,
                    paths.Select(path => Problem.Printable($"Shard {shard} is in {path}"))
                )
        );
        return 0;
    }

    /// <summary>Once the results are safe, deletes what was saved only to get them.</summary>
    public void Tidy() => _temporary.ForEach(File.Delete);

    public void Say(string text) => errors.WriteLine(Problem.Printable(text));

    public void Warn(Problem problem) => errors.WriteLine(problem.AsWarning());

    // Each shard is run again with all its work known, which also restores the order of a search.
    private static List<T> Merged<T>(IJob<T> job, List<string> shards) =>
        [
            .. Shard
                .All(shards.Count)
                .Select(shard =>
                {
                    using var checkpoint = Checkpoint.Read(shards[shard.Number - 1]);
                    return job.RunShare(shard, new(Jobs: 1) { Saved = checkpoint });
                }),
        ];

    private T RunSaving<T>(IJob<T> job, Shard shard, CheckpointFolder folder)
    {
        using var checkpoint = Checkpoint.Open(folder.PathOf(job, shard));
        var share = Run(job, shard, checkpoint, checkpoint);
        checkpoint.Finish();
        return share;
    }

    private T RunWithSafetyNet<T>(IJob<T> job)
    {
        using var net = new SafetyNet(job, _began, Warn);
        var share = Run(job, Shard.Whole, net, net.Checkpoint);
        if (net.Checkpoint is { } begun)
            _temporary.Add(begun.Path);
        return share;
    }

    private T Run<T>(IJob<T> job, Shard shard, ISavedWork saved, Checkpoint? earlier)
    {
        var prefix = job.Name is null ? "" : $"{job.Name}: ";
        if (earlier is { Recalled: > 0 })
            Say($"{prefix}Resuming from {earlier.Path}");

        var advice = " (after Ctrl-C, the same command resumes)";
        var progress = new Progress(text => Say(prefix + text + Interlocked.Exchange(ref advice, "")), Quiet);
        return job.RunShare(shard, new(options.Jobs) { Saved = saved, Progress = progress });
    }
}
