namespace CompDse.Traces;

/// <summary>
/// Finds the executors and callback groups, which no trace point names. Threads that ran the same callback are one
/// executor's, and callbacks of a node that never overlapped are taken to be in one group.
/// </summary>
internal static class ExecutorSearch
{
    public static List<Executor> Find(List<Ros2Callback> callbacks, Findings findings, Location location)
    {
        var executors = new List<Executor>();
        foreach (var sharingThreads in Partition.ByCommonKeys(callbacks, ThreadsOf))
        {
            var threads = sharingThreads.SelectMany(ThreadsOf).Distinct().Count();
            if (threads == 1)
            {
                executors.Add(new(sharingThreads));
                continue;
            }

            var groups = sharingThreads.GroupBy(callback => callback.Node).SelectMany(GroupsOfNode).ToList();
            executors.AddRange(groups);
            ReportFewThreads(groups, threads, findings, location);
        }

        return executors;
    }

    private static IEnumerable<Ros2Thread> ThreadsOf(Ros2Callback callback) =>
        callback.Runs.Select(run => run.Thread).Distinct();

    private static IEnumerable<Executor> GroupsOfNode(IEnumerable<Ros2Callback> callbacks)
    {
        var groups = new List<List<Ros2Callback>>();
        foreach (var callback in callbacks)
        {
            var group = groups.Find(members => members.TrueForAll(member => AreExclusive(member, callback)));
            if (group is null)
                groups.Add([callback]);
            else
                group.Add(callback);
        }

        return groups.Select(members => new Executor(members));
    }

    /// <summary>Whether no two runs of two callbacks overlap, not even two of the same callback.</summary>
    private static bool AreExclusive(Ros2Callback first, Ros2Callback second)
    {
        var runs = first.Runs.Concat(second.Runs).OrderBy(run => run.Start).ToList();
        return runs.Zip(runs.Skip(1)).All(pair => pair.First.End <= pair.Second.Start);
    }

    /// <summary>The model's processes do not compete for threads, which matters only if cores would be free.</summary>
    private static void ReportFewThreads(List<Executor> groups, int threads, Findings findings, Location location)
    {
        var program = groups[0].Program;
        var workers = groups.Sum(group => group.Workers);
        if (threads >= Math.Min(workers, program.Host.Cores))
            return;

        findings.Add(
            ErrorCode.NotModelled,
            location,
            $"an executor of '{program.Name}' ran its callbacks on {threads} threads, "
                + $"but the model lets {workers} of them run at once",
            "The waits for a thread stay as they were traced, so the model is too fast under a higher load. "
                + "To see the limit, give those processes an affinity for as many cores as there are threads."
        );
    }
}
