using System.Diagnostics;
using System.Globalization;

namespace CompDse;

/// <summary>
/// Runs this program's command line as a Slurm job array, with one task for each shard. All of its state is in the
/// checkpoints' folder and in the job's name, so the same command picks up a job that is still running, and a retried
/// task resumes.
/// </summary>
internal sealed class SlurmArray(
    RunOptions options,
    IReadOnlyList<IJob> jobs,
    CheckpointFolder folder,
    Action<string> say
)
{
    private const int MaxAttempts = 3;
    private const int MaxFailedPolls = 10;
    private const double PauseGrowth = 1.2;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>By default, a client of NFS trusts what it knows of a folder for up to a minute.</summary>
    private static readonly TimeSpan LongestFileDelay = TimeSpan.FromSeconds(65);

    private readonly int _shardCount = options.Slurm!.Value;
    private readonly string _folderPath = Path.GetFullPath(folder.Path);

    /// <summary>The paths of the tasks' log files.</summary>
    public IEnumerable<string> Logs => Shard.All(_shardCount).Select(LogPathOf);

    private string JobName => field ??= ComputeJobName();

    /// <summary>
    /// While a job is on another cluster, this file has the cluster's name, for a command that picks the job up.
    /// </summary>
    private string ClusterFile => Path.Combine(_folderPath, $"{JobName}.cluster");

    /// <summary>Returns once every shard has a finished checkpoint.</summary>
    public void Run()
    {
        Directory.CreateDirectory(_folderPath);
        WaitForEarlierJob();

        var attempts = 0;
        var unfinished = FindUnfinishedShards();
        while (unfinished.Count > 0)
        {
            if (attempts == MaxAttempts)
                throw RepeatedFailureError(unfinished);

            SubmitAndWait(unfinished, isRetry: attempts > 0);
            attempts++;
            unfinished = FindUnfinishedShards();
        }
    }

    private static TimeSpan NextPause(TimeSpan pause)
    {
        var longer = pause * PauseGrowth;
        return longer < LongestPause ? longer : LongestPause;
    }

    private static string QuoteForShell(string word)
    {
        var escaped = word.Replace("'", @"'\''", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    // Array indices count from 0, as sites limit the largest index.
    private static int ArrayIndexOf(Shard shard) => shard.Number - 1;

    private string ComputeJobName()
    {
        var jobIdentities = jobs.Select(job => job.FileName + job.Fingerprint);
        var identity = string.Join('\n', [_folderPath, $"{_shardCount}", .. jobIdentities]);
        return "compdse-" + Identifier.Digest(identity);
    }

    private string LogPathOf(Shard shard) => Path.Combine(_folderPath, $"{JobName}.{shard.Number}.log");

    private List<Shard> FindUnfinishedShards() => [.. Shard.All(_shardCount).Where(shard => !IsFinished(shard))];

    private bool IsFinished(Shard shard) => jobs.All(job => CheckpointFolder.IsFinished(folder.PathOf(job, shard)));

    /// <summary>The shell script of every task. It runs this program's command line again for one shard.</summary>
    private string BatchScript()
    {
        var program = Environment.ProcessPath!;
        List<string> command = [program];
        if (Path.GetFileNameWithoutExtension(program) == "dotnet")
        {
            var assembly = Environment.GetCommandLineArgs()[0];
            command.Add(assembly);
        }

        command.AddRange(options.Arguments);
        if (options.Checkpoint is null)
            command.AddRange(["--checkpoint", _folderPath]);

        var logPrefix = QuoteForShell(Path.Combine(_folderPath, JobName));
        var commandLine = string.Join(' ', command.Select(QuoteForShell));
        return "#!/bin/sh\n"
            + "shard=$((SLURM_ARRAY_TASK_ID + 1))\n"
            + $"exec >>{logPrefix}.$shard.log 2>&1\n"
            + $"exec {commandLine} --shard $shard/{_shardCount}\n";
    }

    /// <summary>
    /// Waits for a job that an earlier run of the same command submitted, if that job is still active.
    /// </summary>
    private void WaitForEarlierJob()
    {
        var clusters = File.Exists(ClusterFile)
            ? [File.ReadAllText(ClusterFile).Trim()]
            : SlurmJob.RequestedClusters(options.Sbatch);
        foreach (var cluster in clusters)
        {
            var queue = new SlurmQueue(JobName, cluster);
            var hadTasks = WaitForTasks(queue, maxFailedPolls: 1);
            if (hadTasks)
                WaitForCheckpoints(queue);
        }

        File.Delete(ClusterFile);
    }

    private void SubmitAndWait(List<Shard> shards, bool isRetry)
    {
        var slurmJob = Submit(shards);
        var verb = isRetry ? "Retrying" : "Submitted";
        say(
            $"{verb} {Wording.Count(shards.Count, "shard")} as Slurm job {slurmJob}. "
                + "It goes on if you stop this; the same command waits again."
        );

        var queue = new SlurmQueue(JobName, slurmJob.Cluster);
        WaitForTasks(queue, MaxFailedPolls);
        WaitForCheckpoints(queue);
        File.Delete(ClusterFile);
    }

    private SlurmJob Submit(List<Shard> shards)
    {
        // A later option wins, so the user's options can change the output and the cores, but not the name or the
        // array.
        List<string> arguments = ["--output=/dev/null"];
        if (options.Jobs is { } threads)
            arguments.Add($"--cpus-per-task={threads.ToString(CultureInfo.InvariantCulture)}");
        arguments.AddRange(options.Sbatch);

        var indices =
            shards.Count == _shardCount ? $"0-{_shardCount - 1}" : string.Join(',', shards.Select(ArrayIndexOf));
        arguments.Add($"--job-name={JobName}");
        arguments.Add($"--array={indices}");

        var slurmJob = SlurmJob.Submit(arguments, BatchScript());
        if (slurmJob.Cluster is not null)
        {
            var draft = $"{ClusterFile}.{Environment.ProcessId}";
            File.WriteAllText(draft, slurmJob.Cluster);
            File.Move(draft, ClusterFile, overwrite: true);
        }

        return slurmJob;
    }

    /// <summary>Polls the queue until no task is active, and prints each change.</summary>
    /// <returns>Whether there was any task to wait for.</returns>
    private bool WaitForTasks(SlurmQueue queue, int maxFailedPolls)
    {
        var failedPolls = 0;
        var pause = FirstPause;
        string? lastSummary = null;
        while (true)
        {
            var states = queue.StatesOfActiveTasks();
            if (states is null)
            {
                // A busy controller now and then fails to answer, which says nothing of the job.
                failedPolls++;
                if (failedPolls == maxFailedPolls)
                {
                    throw new CompDseException(
                        ErrorCode.OtherProgram,
                        $"Slurm does not answer: {queue.FailureText}. Run the same command when it does."
                    );
                }
            }
            else if (states.Count == 0)
            {
                return lastSummary is not null;
            }
            else
            {
                failedPolls = 0;
                var summary = Summarise(states);
                if (summary != lastSummary)
                    say(summary);
                lastSummary = summary;
            }

            Thread.Sleep(pause);
            pause = NextPause(pause);
        }
    }

    // A shared folder may show a node's file only some time after the task has ended. A task that is known to have
    // failed is not waited for.
    private void WaitForCheckpoints(SlurmQueue queue)
    {
        if (FindUnfinishedShards().Count == 0)
            return;

        var completed = queue.CompletedTasks();
        var startTimestamp = Stopwatch.GetTimestamp();
        var pause = FirstPause;
        while (Stopwatch.GetElapsedTime(startTimestamp) < LongestFileDelay)
        {
            folder.Refresh();
            var lateCount = FindUnfinishedShards().Count(MayHaveSucceeded);
            if (lateCount == 0)
                return;

            if (pause == FirstPause)
            {
                var lateShards = Wording.Count(lateCount, "shard");
                say($"Waiting up to a minute for the checkpoints of {lateShards} to appear in {_folderPath}");
            }

            Thread.Sleep(pause);
            pause = NextPause(pause);
        }

        bool MayHaveSucceeded(Shard shard) => completed is null || completed.Contains(ArrayIndexOf(shard));
    }

    private string Summarise(List<string> activeStates)
    {
        var ended = _shardCount - activeStates.Count;
        var countsByState = activeStates
            .Order(StringComparer.Ordinal)
            .CountBy(state => state)
            .Select(state => $"{state.Value} {state.Key.ToLowerInvariant()}");
        return $"Slurm: {ended} of {Wording.Count(_shardCount, "shard")} ended, {string.Join(", ", countsByState)}";
    }

    private CompDseException RepeatedFailureError(List<Shard> failed)
    {
        var logPath = LogPathOf(failed[0]);
        var lastLines = File.Exists(logPath) ? OtherProgram.LastLines(File.ReadAllText(logPath)) : "";
        var logState = lastLines == "" ? "is empty" : $"ends: {lastLines}";
        return new(
            ErrorCode.OtherProgram,
            $"{Wording.Count(failed.Count, "shard")} failed {MaxAttempts} times. The log of {failed[0]} {logState}. "
                + "Check that the nodes see the program, the model and this folder. The same command goes on from here.",
            new Location(logPath)
        );
    }
}
