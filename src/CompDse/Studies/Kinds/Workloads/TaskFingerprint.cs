namespace CompDse;

/// <summary>
/// The part of a <see cref="WorkloadFingerprint"/> that covers tasks and topics. Stored files hold the hash, so these
/// lines can never change.
/// </summary>
internal static class TaskFingerprint
{
    public static void Add(Digest digest, Workload workload)
    {
        var set = workload.TaskSet;
        if (set.IsEmpty)
            return;

        // The traced time of a mode is the length of its runs, unless a design gives another.
        digest.AddLine(workload.Modes.Select((_, mode) => $"{workload.TracedDuration(mode)}"));
        foreach (var topic in set.Topics)
        {
            digest.AddLine(["topic", topic.Name, topic.Queue.Capacity, $"{topic.Queue.WhenFull}", topic.IsLastValue]);
            digest.AddLine([$"{topic.InputInterval}", topic.InputBytes]);
        }

        foreach (var task in set.Tasks)
            AddTask(digest, task);

        // The verdicts depend on whether anything is left out, but not on its wording.
        if (workload.Unmodelled.Count > 0)
            digest.AddLine(["unmodelled"]);
    }

    private static void AddTask(Digest digest, TaskSpec task)
    {
        var settings = task.Settings;
        digest.AddLine([
            "task",
            task.Name,
            task.Process,
            task.Mode ?? "",
            $"{task.Release}",
            task.Timer,
            $"{task.Priority}",
        ]);
        digest.AddLine([
            settings.Period,
            settings.Offset,
            settings.Jitter,
            settings.GivenDeadline ?? 0,
            $"{task.ExtraGap}",
        ]);
        digest.AddLine([settings.ActivationLimit, $"{settings.Communication}", settings.IsPreemptive]);
        if (settings.SkipsWhileWaiting)
            digest.AddLine(["skips while waiting"]);
        if (settings.IsBackground)
            digest.AddLine(["background"]);
        if (settings.Rank != 0)
            digest.AddLine(["rank", settings.Rank]);
        digest.AddLine(task.Triggers.Select(topic => topic.Name));
        foreach (var next in task.Body)
        {
            digest.AddLine([
                $"{next.Kind}",
                next.Topic?.Name ?? "",
                next.Accelerator ?? "",
                next.Bytes,
                next.MostMessages,
                next.Time?.ToString() ?? "0",
            ]);
            if (next.IsCritical)
                digest.AddLine(["critical"]);
            if (next.Count is { } count)
                digest.AddLine(["count", $"{count}"]);
            if (next.Work is { } work)
            {
                digest.AddLine([
                    $"{work.OnAnyCore}",
                    .. work.ByKind.SelectMany(entry => new[] { entry.Key, $"{entry.Value}" }),
                ]);
            }
        }
    }
}
