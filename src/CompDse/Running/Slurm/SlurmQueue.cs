using System.Diagnostics;
using System.Globalization;

namespace CompDse;

/// <summary>Asks <c>squeue</c> about the user's array tasks of one name.</summary>
/// <param name="jobName">The name of their job.</param>
/// <param name="clusters">The value for <c>--clusters</c>, or null for the local cluster.</param>
internal sealed class SlurmQueue(string jobName, string? clusters)
{
    /// <summary>What <c>squeue</c> said when it last failed.</summary>
    public string FailureText { get; private set; } = "";

    /// <returns>The state of each task that has not ended, or null if Slurm does not answer.</returns>
    public List<string>? StatesOfActiveTasks() => RunSqueue("--format=%T");

    /// <returns>
    /// The array indices of the tasks that succeeded, or null if Slurm does not say how any task ended.
    /// </returns>
    public HashSet<int>? CompletedTasks()
    {
        var completed = new HashSet<int>();
        var isAnyTaskListed = false;
        foreach (var line in RunSqueue("--states=all", "--format=%K %T") ?? [])
        {
            if (line.Split(' ') is not [var task, var state])
                continue;
            if (!int.TryParse(task, CultureInfo.InvariantCulture, out var index))
                continue;

            isAnyTaskListed = true;
            if (state == "COMPLETED")
                completed.Add(index);
        }

        return isAnyTaskListed ? completed : null;
    }

    // The user's SQUEUE_STATES, SQUEUE_PARTITION and the like would hide tasks, and SQUEUE_FORMAT2 would change the
    // columns.
    private static void RemoveSqueueVariables(ProcessStartInfo start)
    {
        var names = start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList();
        foreach (var name in names)
            start.Environment.Remove(name);
    }

    /// <returns>One line for each task, or null if <c>squeue</c> fails.</returns>
    private List<string>? RunSqueue(params string[] options)
    {
        List<string> arguments = ["--me", "--all", "--noheader", "--array", $"--name={jobName}", .. options];
        if (clusters is not null)
            arguments.Add($"--clusters={clusters}");

        var start = new ProcessStartInfo("squeue", arguments);
        RemoveSqueueVariables(start);
        var squeue = OtherProgram.Run(start, SlurmJob.NoSlurmRemedy);
        if (squeue.ExitCode != 0)
        {
            FailureText = squeue.FailureText;
            return null;
        }

        // Some versions of squeue print each cluster's name in spite of --noheader.
        var lines = squeue.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return [.. lines.Where(line => !line.StartsWith("CLUSTER:", StringComparison.Ordinal))];
    }
}
