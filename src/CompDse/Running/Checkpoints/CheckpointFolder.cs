using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// A folder of checkpoints. A file's name has its experiment's fingerprint, so a changed experiment never finds an old
/// checkpoint.
/// </summary>
internal sealed partial class CheckpointFolder(string folder)
{
    private const int MaxListedShards = 20;

    /// <summary>The folder for runs that name none.</summary>
    public static CheckpointFolder Default => new(DefaultPath());

    public string Path => folder;

    /// <summary>Whether the folder has a checkpoint with the job's name, whatever its fingerprint and shard.</summary>
    public bool HasAnyOf(IJob job) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, SearchPattern(job)).Any();

    public string PathOf(IJob job, Shard shard) =>
        System.IO.Path.Combine(folder, $"{job.FileName}.{job.Fingerprint}.{shard.Number}-of-{shard.Count}.checkpoint");

    /// <summary>Lists the folder, which makes a client of NFS ask the server whether the folder has changed.</summary>
    public void Refresh() => _ = Directory.EnumerateFileSystemEntries(folder).Any();

    public static bool IsFinished(string path)
    {
        if (!File.Exists(path))
            return false;

        using var checkpoint = Checkpoint.Read(path);
        return checkpoint.IsFinished;
    }

    /// <summary>
    /// Finds the finished checkpoints of all shards of an experiment anywhere below the folders, and returns their
    /// paths in the order of the shards.
    /// </summary>
    public static List<string> FindFinishedShards(IJob job, List<string> folders)
    {
        // The folders may hold several runs of the experiment, each split into another number of shards.
        var files = FindFiles(job, folders);
        var runs = files
            .Where(file => file.Fingerprint == job.Fingerprint)
            .GroupBy(file => file.Shard.Count)
            .Select(filesOfRun => new ShardedRun(filesOfRun.Key, filesOfRun))
            .ToList();
        var completeRuns = runs.FindAll(run => run.IsComplete);
        if (completeRuns.Count == 0)
            throw Error(ExplainNoCompleteRun(runs, hasAnyFiles: files.Count > 0));

        // A search gives other results for another number of islands, so no run may be chosen silently.
        if (completeRuns.Count > 1 && job.HasIslands)
        {
            var islandCounts = string.Join(" and on ", completeRuns.Select(run => run.ShardCount));
            throw Error($"the folder has searches on {islandCounts} islands. Keep those of one.");
        }

        return completeRuns[0].FinishedPaths;

        CompDseException Error(string message)
        {
            var prefix = job.Name is null ? "" : $"experiment '{job.Name}': ";
            return new(ErrorCode.Checkpoint, prefix + message, new Location(folders[0]));
        }
    }

    private static string DefaultPath()
    {
        var chosen = Environment.GetEnvironmentVariable("COMPDSE_CHECKPOINTS");
        if (!string.IsNullOrEmpty(chosen))
            return chosen;

        var applicationData = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return System.IO.Path.Combine(applicationData, "compdse", "checkpoints");
    }

    private static string SearchPattern(IJob job) => $"{job.FileName}.*.checkpoint";

    /// <summary>Lists the checkpoints with the job's name below the folders, in ordinal order of paths.</summary>
    private static List<ShardFile> FindFiles(IJob job, List<string> folders)
    {
        var missing = folders.Find(path => !Directory.Exists(path));
        if (missing is not null)
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "there is no such folder. Name one that holds the shards' output.",
                new Location(missing)
            );
        }

        var paths = folders.SelectMany(root =>
            Directory.EnumerateFiles(root, SearchPattern(job), SearchOption.AllDirectories)
        );
        var files = new List<ShardFile>();
        foreach (var path in paths.Order(StringComparer.Ordinal))
        {
            var match = FileNameEnding().Match(path);
            if (!match.Success)
                continue;

            var number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
            var count = int.Parse(match.Groups["count"].ValueSpan, CultureInfo.InvariantCulture);
            files.Add(new ShardFile(path, match.Groups["fingerprint"].Value, new Shard(number, count)));
        }

        return files;
    }

    private static string ExplainNoCompleteRun(List<ShardedRun> runs, bool hasAnyFiles)
    {
        if (runs.MaxBy(run => run.FinishedPaths.Count) is { } furthest)
        {
            var missing = string.Join(", ", furthest.MissingShards.Take(MaxListedShards));
            return $"of {furthest.ShardCount} shards, these are missing or unfinished: {missing}. Run them, and merge again.";
        }

        if (hasAnyFiles)
            return "the shards here are of another model, other axes, measures or search settings. Merge with the command that ran them.";

        return "there is no shard here. Run each with --shard I/N --output FOLDER first.";
    }

    [GeneratedRegex(
        @"\.(?<fingerprint>[0-9a-f]{32})\.(?<number>[1-9][0-9]{0,4})-of-(?<count>[1-9][0-9]{0,4})\.checkpoint\z"
    )]
    private static partial Regex FileNameEnding();

    /// <summary>A checkpoint's path, and what its name says.</summary>
    private sealed record ShardFile(string Path, string Fingerprint, Shard Shard);

    /// <summary>The state of a run that was split into a given number of shards.</summary>
    private sealed class ShardedRun
    {
        public ShardedRun(int shardCount, IEnumerable<ShardFile> files)
        {
            ShardCount = shardCount;
            foreach (var shard in Shard.All(shardCount))
            {
                var finished = files.FirstOrDefault(file => file.Shard == shard && IsFinished(file.Path));
                if (finished is null)
                    MissingShards.Add(shard);
                else
                    FinishedPaths.Add(finished.Path);
            }
        }

        public int ShardCount { get; }

        public List<string> FinishedPaths { get; } = [];

        public List<Shard> MissingShards { get; } = [];

        public bool IsComplete => MissingShards.Count == 0;
    }
}
