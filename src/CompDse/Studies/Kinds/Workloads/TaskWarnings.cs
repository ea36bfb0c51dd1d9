namespace CompDse;

/// <summary>
/// Warns of what may mislead in the results of designs with tasks, and of their settings that have no effect.
/// </summary>
internal static class TaskWarnings
{
    private const int MostOverloadsNamed = 3;

    /// <summary>The warnings that need no run.</summary>
    public static IEnumerable<Problem> Of(List<Design> designs)
    {
        var withTasks = designs.FindAll(design => !design.Workload.TaskSet.IsEmpty);
        var overloads = withTasks.SelectMany(HiddenOverloads).Distinct().Take(MostOverloadsNamed);
        var switches = withTasks.SelectMany(NetworkLoad.WithoutQueues).Select(overload => overload.Problem).Take(1);
        var shortRuns = withTasks.Select(RunLength.WarningAbout).OfType<Problem>().Take(1);
        var idleSettings = IdleSettings(designs).Distinct().Select(message => new Problem(ErrorCode.NoEffect, message));
        return [.. overloads, .. switches, .. shortRuns, .. idleSettings];
    }

    /// <summary>
    /// The overloads that do not make a design unstable: those that its skips and drops relieve, and those that only
    /// the overheads of its schedulers may cause.
    /// </summary>
    private static IEnumerable<Problem> HiddenOverloads(Design design)
    {
        try
        {
            if (TaskLoad.Unstable(design).Count > 0)
                return [];

            var relieved = TaskLoad
                .All(design)
                .ConvertAll(overload =>
                    overload.Problem with
                    {
                        Message = $"releases are skipped or messages dropped, as {overload.Problem.Message}",
                    }
                );
            return relieved.Count > 0 ? relieved : TaskLoad.WithOverheads(design).Select(overload => overload.Problem);
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.NoCoreForTask)
        {
            // A sweep reports the error when it gets to the point, and a search passes the point by.
            return [];
        }
    }

    /// <summary>A setting may well be idle in only some designs, so it is named if it has an effect in none.</summary>
    private static IEnumerable<string> IdleSettings(List<Design> designs)
    {
        if (designs.Exists(design => design.Timing.RunDuration is not null) && !designs.Exists(NeedsDuration))
        {
            yield return "the duration has no effect, as the run ends by itself when its events and jobs are done. Leave it out.";
        }

        if (designs.Exists(design => design.Timing.InputRate != 1) && !designs.Exists(HasInput))
        {
            yield return "the input rate has no effect, as the workload has no input from the environment. "
                + "Give a topic some with WithInput.";
        }

        var changedTopics = designs
            .SelectMany(design => design.Timing.TopicQueues)
            .GroupBy(entry => entry.Key, entry => entry.Value);
        foreach (var topic in changedTopics.Where(queues => !queues.Any(queue => queue.IsBounded)))
            yield return $"the rule for when '{topic.Key}' is full has no effect, as its queue has no limit. Give it a capacity.";

        foreach (var topic in designs.Select(design => design.Workload).Distinct().SelectMany(UnwrittenTopics))
            yield return $"reading '{topic}' has no effect, as nothing writes it. Correct the name, or add the write.";

        var tasks = designs.Select(design => design.Workload.TaskSet).Distinct().SelectMany(set => set.Tasks).ToList();
        foreach (var task in tasks)
        {
            if (task.Body.Find(next => next.Kind == BodyEventKind.Read && IsTriggerOf(task, next.Topic!)) is { } read)
            {
                yield return $"'{task.Name}' reads '{read.Topic!.Name}', but each job has taken the message that triggered it, "
                    + "so that read takes a further one. Leave the read out, or poll the topic to take a batch.";
            }
        }

        var presentKinds = designs.SelectMany(design => design.Platform.HostSpecs).SelectMany(KindsOf).ToHashSet();
        var bodies = tasks.SelectMany(task => task.Body);
        var namedKinds = bodies.SelectMany(next => next.Work?.ByKind.Keys ?? []).Distinct();
        foreach (var kind in namedKinds.Where(kind => !presentKinds.Contains(kind)))
        {
            yield return $"the work on '{kind}' has no effect, as no core is of that kind. "
                + "Correct the name, or give a host such cores.";
        }
    }

    /// <summary>A model file declares its topics, so only in C# can a misspelt name make a topic of its own.</summary>
    private static IEnumerable<string> UnwrittenTopics(Workload workload)
    {
        if (workload.Trace is not null || workload.TaskSet.IsEmpty)
            return [];

        var topics = workload
            .Modes.SelectMany((_, mode) => workload.TaskGraphOf(mode).Topics)
            .Where(topic => topic.Spec is not null)
            .ToList();
        var written = topics.Where(topic => topic.Outlets.Count > 0 || topic.HasInput).Select(topic => topic.Name);
        return topics.Where(topic => topic.Inboxes.Count > 0).Select(topic => topic.Name).Except(written);
    }

    private static bool IsTriggerOf(TaskSpec task, TopicSpec topic) =>
        task.Triggers.Any(trigger => trigger.Name == topic.Name);

    private static bool NeedsDuration(Design design) =>
        !design.Workload.TaskSet.IsEmpty
        && design.Workload.Modes.Any(mode => design.In(mode).TaskGraph.EndlessCause is not null);

    private static bool HasInput(Design design)
    {
        var set = design.Workload.TaskSet;
        return set.Topics.Any(topic => topic.InputInterval is not null)
            || set.Tasks.Any(task => task.Release == ReleaseKind.Sporadic)
            || design.Workload.Modes.Any(mode =>
                Script.Of(design.In(mode)).EnvironmentMessages.Any(message => !message.HasAnchor)
            );
    }

    private static IEnumerable<string> KindsOf(HostSpec host) =>
        Enumerable.Range(0, host.ProcessorCount).Select(host.KindOf);
}
