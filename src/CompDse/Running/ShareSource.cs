using System.Diagnostics;

namespace CompDse;

/// <summary>Does one share of a job: a whole job, every n-th point of a sweep, or an island of a search.</summary>
internal delegate T ShareWork<out T>(Shard shard, RunContext context);

/// <summary>
/// Gets the shares of jobs from where the options say: this machine and its checkpoints, shards, or Slurm.
/// </summary>
internal sealed class ShareSource(RunOptions options, RunLog log)
{
    /// <summary>A job that is over within this time reports no progress.</summary>
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(3);

    private readonly long _began = Stopwatch.GetTimestamp();

    /// <summary>The checkpoints and logs that nobody asked to keep.</summary>
    private readonly List<string> _temporaryFiles = [];

    public RunLog Log => log;

    private CheckpointFolder Folder => options.Checkpoint is { } named ? new(named) : CheckpointFolder.Default;

    /// <summary>Has Slurm do the work first, if the options ask for that.</summary>
    public void Prepare(IReadOnlyList<IJob> jobs)
    {
        if (options.Slurm is not { } shardCount)
            return;

        var array = new SlurmArray(options, jobs, Folder, log.Say);
        array.Run();
        if (options.Checkpoint is null)
        {
            _temporaryFiles.AddRange(jobs.SelectMany(job => SlurmCheckpoints(job, shardCount)));
            _temporaryFiles.AddRange(array.Logs);
        }
    }

    /// <summary>All shares of a job, in the order of their shards.</summary>
    public List<T> SharesOf<T>(IJob job, ShareWork<T> work)
    {
        if (options.Slurm is { } shardCount)
            return Merge(SlurmCheckpoints(job, shardCount), work);
        if (options.Merge.Count > 0)
            return Merge(CheckpointFolder.FindFinishedShards(job, options.Merge), work);
        if (options.Checkpoint is null)
            return [RunWithAutomaticCheckpoint(job, work)];

        using var checkpoint = Checkpoint.Open(Folder.PathOf(job, Shard.Whole));
        var share = work(Shard.Whole, Begin(job, checkpoint, checkpoint));
        checkpoint.Finish();
        return [share];
    }

    /// <summary>Does one shard of every job.</summary>
    /// <returns>The paths of the checkpoints that hold the work.</returns>
    public List<string> RunShard(IReadOnlyList<IJob> jobs, Shard shard)
    {
        var folder = new CheckpointFolder(options.Checkpoint ?? options.Output!);
        var paths = new List<string>();
        foreach (var job in jobs)
        {
            paths.Add(folder.PathOf(job, shard));
            using var checkpoint = Checkpoint.Open(paths[^1]);
            job.RunShard(shard, Begin(job, checkpoint, checkpoint));
            checkpoint.Finish();
        }

        return paths;
    }

    /// <summary>Deletes what was saved only to get the results. It is called once the results are safe.</summary>
    public void DeleteTemporaryCheckpoints() => _temporaryFiles.ForEach(File.Delete);

    /// <summary>Runs each shard again with all its work known, which also restores the order of a search.</summary>
    private static List<T> Merge<T>(List<string> checkpoints, ShareWork<T> work)
    {
        var shares = new List<T>();
        foreach (var (shard, path) in Shard.All(checkpoints.Count).Zip(checkpoints))
        {
            using var checkpoint = Checkpoint.Read(path);
            shares.Add(work(shard, new(Jobs: 1) { Saved = checkpoint }));
        }

        return shares;
    }

    private List<string> SlurmCheckpoints(IJob job, int shardCount) =>
        [.. Shard.All(shardCount).Select(shard => Folder.PathOf(job, shard))];

    private T RunWithAutomaticCheckpoint<T>(IJob job, ShareWork<T> work)
    {
        using var automatic = new AutomaticCheckpoint(job, _began, log.Warn);
        var share = work(Shard.Whole, Begin(job, automatic, automatic.Checkpoint));
        if (automatic.Checkpoint is { } written)
            _temporaryFiles.Add(written.Path);
        return share;
    }

    /// <summary>Says whether the job resumes, and makes the context in which it runs.</summary>
    private RunContext Begin(IJob job, ISavedWork saved, Checkpoint? earlier)
    {
        var prefix = job.Name is null ? "" : $"{job.Name}: ";
        if (earlier is { RestoredPoints: > 0 })
            log.Say($"{prefix}Resuming from {earlier.Path}");

        // Only the first line of progress has this advice.
        var advice = " (after Ctrl-C, the same command resumes)";
        var progress = new Progress(
            text => log.Say(prefix + text + Interlocked.Exchange(ref advice, "")),
            ProgressInterval
        );
        return new(options.Jobs) { Saved = saved, Progress = progress };
    }
}
