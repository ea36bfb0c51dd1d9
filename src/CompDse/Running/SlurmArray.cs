using System.Diagnostics;
using System.Globalization;

namespace CompDse;

/// <summary>
/// Runs this program's command line as a Slurm job array, with one task for each shard. All that it knows is in the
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
    private const int Attempts = 3;
    private const int MostSilentPolls = 10;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>By default, a client of NFS trusts what it knows of a folder for up to a minute.</summary>
    private static readonly TimeSpan LongestFileDelay = TimeSpan.FromSeconds(65);

    private readonly int _count = options.Slurm!.Value;
    private readonly string _folder = Path.GetFullPath(folder.Path);

    public IEnumerable<string> Logs => Shard.All(_count).Select(LogOf);

    private string JobName =>
        field ??=
            "compdse-"
            + Identifier.Digest(
                string.Join('\n', [_folder, $"{_count}", .. jobs.Select(each => each.FileName + each.Fingerprint)])
            );

    /// <summary>
    /// While a job is on another cluster, this file has the cluster's name, for a command that picks the job up.
    /// </summary>
    private string ClusterNote => Path.Combine(_folder, $"{JobName}.cluster");

    public void Run()
    {
        Directory.CreateDirectory(_folder);
        PickUpEarlierJob();
        for (var attempt = 1; Unfinished() is { Count: > 0 } open; attempt++)
        {
            if (attempt > Attempts)
                throw GivenUp(open);

            var job = Submit(open);
            say(
                $"{(attempt == 1 ? "Submitted" : "Retrying")} {Wording.Count(open.Count, "shard")} as Slurm job {job}. "
                    + "It goes on if you stop this; the same command waits again."
            );
            var queue = new SlurmQueue(JobName, job.Cluster);
            WaitForTasks(queue, MostSilentPolls);
            WaitForCheckpoints(queue);
            File.Delete(ClusterNote);
        }
    }

    private static TimeSpan Longer(TimeSpan pause) => pause * 1.2 < LongestPause ? pause * 1.2 : LongestPause;

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private string LogOf(Shard shard) => Path.Combine(_folder, $"{JobName}.{shard.Number}.log");

    private List<Shard> Unfinished() =>
        [
            .. Shard
                .All(_count)
                .Where(shard => !jobs.All(each => CheckpointFolder.IsFinished(folder.PathOf(each, shard)))),
        ];

    private string Script()
    {
        var program = Environment.ProcessPath!;
        string[] assembly =
            Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        string[] command =
        [
            program,
            .. assembly,
            .. options.Arguments,
            .. options.Checkpoint is null ? ["--checkpoint", _folder] : Array.Empty<string>(),
        ];

        // Array indices count from 0, as sites limit the largest.
        return $"#!/bin/sh\nshard=$((SLURM_ARRAY_TASK_ID + 1))\nexec >>{Quoted(Path.Combine(_folder, JobName))}.$shard.log 2>&1\n"
            + $"exec {string.Join(' ', command.Select(Quoted))} --shard $shard/{_count}\n";
    }

    private void PickUpEarlierJob()
    {
        var clusters = File.Exists(ClusterNote)
            ? [File.ReadAllText(ClusterNote).Trim()]
            : SlurmJob.RequestedClusters(options.Sbatch);
        foreach (var queue in clusters.Select(cluster => new SlurmQueue(JobName, cluster)))
        {
            if (WaitForTasks(queue, mostSilentPolls: 1))
                WaitForCheckpoints(queue);
        }

        File.Delete(ClusterNote);
    }

    private SlurmJob Submit(List<Shard> shards)
    {
        var indices =
            shards.Count == _count ? $"0-{_count - 1}" : string.Join(',', shards.Select(shard => shard.Number - 1));
        string[] cores = options.Jobs is { } jobs
            ? [$"--cpus-per-task={jobs.ToString(CultureInfo.InvariantCulture)}"]
            : [];
        var job = SlurmJob.Submit(
            ["--output=/dev/null", .. cores, .. options.Sbatch, $"--job-name={JobName}", $"--array={indices}"],
            Script()
        );
        if (job.Cluster is not null)
        {
            var draft = $"{ClusterNote}.{Environment.ProcessId}";
            File.WriteAllText(draft, job.Cluster);
            File.Move(draft, ClusterNote, overwrite: true);
        }

        return job;
    }

    /// <returns>Whether there was any task to wait for.</returns>
    private bool WaitForTasks(SlurmQueue queue, int mostSilentPolls)
    {
        var silentPolls = 0;
        var said = "";
        for (var pause = FirstPause; ; pause = Longer(pause))
        {
            // A busy controller now and then fails to answer, which says nothing of the job.
            var states = queue.StatesOfActiveTasks();
            silentPolls = states is null ? silentPolls + 1 : 0;
            if (silentPolls == mostSilentPolls)
            {
                throw new CompDseException(
                    ErrorCode.OtherProgram,
                    $"Slurm does not answer: {queue.Complaint}. Run the same command when it does."
                );
            }
            if (states is [])
                return said != "";

            if (states is not null && Summary(states) != said)
            {
                said = Summary(states);
                say(said);
            }

            Thread.Sleep(pause);
        }
    }

    // A shared folder may show a node's file only some time after the task has ended. A task that is known to have
    // failed is not waited for.
    private void WaitForCheckpoints(SlurmQueue queue)
    {
        if (Unfinished() is [])
            return;

        var completed = queue.CompletedTasks();
        var began = Stopwatch.GetTimestamp();
        for (var pause = FirstPause; Stopwatch.GetElapsedTime(began) < LongestFileDelay; pause = Longer(pause))
        {
            folder.Refresh();
            var late = Unfinished().Count(shard => completed is null || completed.Contains(shard.Number - 1));
            if (late == 0)
                return;
            if (pause == FirstPause)
            {
                say(
                    $"Waiting up to a minute for the checkpoints of {Wording.Count(late, "shard")} to appear in {_folder}"
                );
            }
            Thread.Sleep(pause);
        }
    }

    private string Summary(List<string> states)
    {
        var counts = states
            .Order(StringComparer.Ordinal)
            .CountBy(state => state)
            .Select(state => $"{state.Value} {state.Key.ToLowerInvariant()}");
        return $"Slurm: {_count - states.Count} of {Wording.Count(_count, "shard")} ended, {string.Join(", ", counts)}";
    }

    private CompDseException GivenUp(List<Shard> open)
    {
        var path = LogOf(open[0]);
        var log = File.Exists(path) ? OtherProgram.LastLines(File.ReadAllText(path)) : "";
        return new(
            ErrorCode.OtherProgram,
            $"{Wording.Count(open.Count, "shard")} failed {Attempts} times. The log of {open[0]} {(log == "" ? "is empty" : $"ends: {log}")}. "
                + "Check that the nodes see the program, the model and this folder. The same command goes on from here.",
            new(path)
        );
    }
}
