namespace CompDse;

/// <summary>
/// Checks what the tasks and chains of a stored model need of each other and of the replayed events. A run would find
/// the same faults, but could not name their lines.
/// </summary>
internal static class TaskSetCheck
{
    public static void Verify(Workload workload, TaskSetReader declarations)
    {
        if (declarations.Tasks.Count > 0)
        {
            for (var mode = 0; mode < workload.Modes.Count; mode++)
                VerifyTasks(workload, mode, declarations.Tasks);
        }

        foreach (var (chain, location) in declarations.Chains)
            VerifyChain(workload, chain, location);
    }

    private static void VerifyTasks(Workload workload, int modeIndex, List<(TaskSpec Spec, Location Location)> tasks)
    {
        var mode = workload.Modes[modeIndex];
        var events = workload.EventsOf(modeIndex).ByProcess;
        var writtenTopics = WrittenTopics(workload.TaskSet, mode, events);
        var timers = new HashSet<(string Process, int Number)>();
        foreach (var (task, location) in tasks.Where(task => task.Spec.IsIn(mode)))
        {
            var waitingReads = task.Body.Where(next => next is { Kind: BodyEventKind.Read, Waits: true });
            var awaited = task.Triggers.Concat(waitingReads.Select(next => next.Topic!));
            if (awaited.FirstOrDefault(topic => !writtenTopics.Contains(topic.Name)) is { } unwritten)
            {
                throw Invalid(
                    $"'{task.Name}' waits for messages of '{unwritten.Name}', which nothing writes in mode '{mode}'. "
                        + "Write the topic in another task, or give it input from the environment, as in input=10ms.",
                    location
                );
            }

            if (task.Release != ReleaseKind.Timer)
                continue;

            var timer = $"timer {task.Timer} of '{task.Process}' in mode '{mode}'";
            var replayed = events[workload.IndexOf(Process.Named(task.Process))] ?? [];
            if (!Array.Exists(replayed, next => next.Kind == EventKind.SetTimer && next.Subject == task.Timer))
                throw Invalid($"no event sets {timer}. Correct the task's 'process', 'number' or 'mode'.", location);
            if (!timers.Add((task.Process, task.Timer)))
                throw Invalid($"another task is {timer} already. Remove one of them.", location);
        }
    }

    private static HashSet<string> WrittenTopics(TaskSet set, Mode mode, WorkloadEvent[]?[] events)
    {
        var byTasks = set
            .Tasks.Where(task => task.IsIn(mode))
            .SelectMany(task => task.Body)
            .Where(next => next.Kind == BodyEventKind.Write)
            .Select(next => next.Topic!);
        var byReplays = events
            .SelectMany(sequence => sequence ?? [])
            .Where(next => next.Kind == EventKind.WriteTopic)
            .Select(next => set.Topics[next.Subject]);
        var byEnvironment = set.Topics.Where(topic => topic.InputInterval is not null);
        return [.. byTasks.Concat(byReplays).Concat(byEnvironment).Select(topic => topic.Name)];
    }

    /// <summary>A chain must be whole in one mode at least, since another mode may lack some of its members.</summary>
    private static void VerifyChain(Workload workload, ChainSpec chain, Location location)
    {
        Problem? firstProblem = null;
        for (var mode = 0; mode < workload.Modes.Count; mode++)
        {
            if (workload.TaskGraphOf(mode).PathOf(chain).Problem is not { } problem)
                return;

            firstProblem ??= problem;
        }

        throw new CompDseException(firstProblem! with { Location = location });
    }

    private static CompDseException Invalid(string message, Location location) =>
        new(ErrorCode.InvalidWorkload, message, location);
}
