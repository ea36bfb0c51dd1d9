using System.Diagnostics;
using System.Globalization;

namespace CompDse;

/// <summary>Asks <c>squeue</c> about the user's array tasks of one name.</summary>
/// <param name="jobName">The name of their job.</param>
/// <param name="clusters">The value for <c>--clusters</c>, or null for the local cluster.</param>
internal sealed class SlurmQueue(string jobName, string? clusters)
{
    /// <summary>What <c>squeue</c> said when it last failed.</summary>
    public string Complaint { get; private set; } = "";

    /// <returns>The state of each task that has not ended, or null if Slurm does not answer.</returns>
    public List<string>? StatesOfActiveTasks() => Ask("--format=%T");

    /// <returns>
    /// The array indices of the tasks that ended well, or null if Slurm does not say how any task ended.
    /// </returns>
    public HashSet<int>? CompletedTasks()
    {
        var stateByTask = new List<(int Index, string State)>();
        foreach (var line in Ask("--states=all", "--format=%K %T") ?? [])
        {
            if (
                line.Split(' ') is [var task, var state]
                && int.TryParse(task, CultureInfo.InvariantCulture, out var index)
            )
            {
                stateByTask.Add((index, state));
            }
        }

        return stateByTask is []
            ? null
            : [.. stateByTask.Where(task => task.State == "COMPLETED").Select(task => task.Index)];
    }

    private List<string>? Ask(params string[] options)
    {
        var start = new ProcessStartInfo(
            "squeue",
            ["--me", "--all", "--noheader", "--array", $"--name={jobName}", .. options]
        );
        if (clusters is not null)
            start.ArgumentList.Add($"--clusters={clusters}");

        // The user's SQUEUE_STATES, SQUEUE_PARTITION and the like would hide tasks, and SQUEUE_FORMAT2 would change the
        // columns.
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        var squeue = OtherProgram.Run(start, SlurmJob.NoSlurmRemedy);
        if (squeue.ExitCode != 0)
        {
            Complaint = squeue.Complaint;
            return null;
        }

        // Some versions of squeue print each cluster's name in spite of --noheader.
        var lines = squeue.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return [.. lines.Where(line => !line.StartsWith("CLUSTER:", StringComparison.Ordinal))];
    }
}
