using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// Where checkpoints are. A file's name has its experiment's fingerprint, so a changed experiment never finds an old
/// one.
/// </summary>
internal sealed partial class CheckpointFolder(string folder)
{
    /// <summary>For runs that name no folder.</summary>
    public static CheckpointFolder Usual =>
        new(
            Environment.GetEnvironmentVariable("COMPDSE_CHECKPOINTS") is { Length: > 0 } chosen
                ? chosen
                : System.IO.Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.LocalApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "compdse",
                    "checkpoints"
                )
        );

    public string Path => folder;

    public bool HasAnyOf(IJob job) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, $"{job.FileName}.*.checkpoint").Any();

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
    /// The finished checkpoints of all shards of an experiment, in order, from anywhere below the folders.
    /// </summary>
    public static List<string> Shards(IJob job, List<string> folders)
    {
        if (folders.Find(each => !Directory.Exists(each)) is { } missing)
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "there is no such folder. Name one that holds the shards' output.",
                new(missing)
            );
        }

        var named = folders
            .SelectMany(each =>
                Directory.EnumerateFiles(each, $"{job.FileName}.*.checkpoint", SearchOption.AllDirectories)
            )
            .Order(StringComparer.Ordinal)
            .Select(path => (Path: path, Name: FileName().Match(path)))
            .Where(file => file.Name.Success)
            .ToList();
        var runs = named
            .Where(file => file.Name.Groups[1].Value == job.Fingerprint)
            .GroupBy(file => Number(file.Name, 3))
            .Select(run =>
                Shard
                    .All(run.Key)
                    .Select(shard =>
                        run.FirstOrDefault(file => Number(file.Name, 2) == shard.Number && IsFinished(file.Path)).Path
                    )
                    .ToList()
            )
            .ToList();
        var whole = runs.FindAll(run => !run.Contains(null!));

        // Islands give other results for another number of them.
        if (whole.Count > 1 && job.HasIslands)
        {
            throw Error(
                $"the folder has searches on {string.Join(" and on ", whole.Select(run => run.Count))} islands. Keep those of one."
            );
        }
        return whole.FirstOrDefault()
            ?? throw Error(
                runs.MaxBy(run => run.Count(path => path is not null)) is { } fullest
                    ? $"of {fullest.Count} shards, these are missing or unfinished: {Missing(fullest)}. Run them, and merge again."
                : named.Count > 0
                    ? "the shards here are of another model, other axes, measures or search settings. Merge with the command that ran them."
                : "there is no shard here. Run each with --shard I/N --output FOLDER first."
            );

        CompDseException Error(string message) =>
            new(
                ErrorCode.Checkpoint,
                job.Name is null ? message : $"experiment '{job.Name}': {message}",
                new(folders[0])
            );
    }

    private static string Missing(List<string> run) =>
        string.Join(", ", Shard.All(run.Count).Where(shard => run[shard.Number - 1] is null).Take(20));

    private static int Number(Match name, int group) =>
        int.Parse(name.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\.([0-9a-f]{32})\.([1-9][0-9]{0,4})-of-([1-9][0-9]{0,4})\.checkpoint\z")]
    private static partial Regex FileName();
}
