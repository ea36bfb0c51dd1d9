namespace CompDse;

/// <summary>Finds what keeps the tasks of a mode going for ever, so that a run needs a duration.</summary>
internal static class EndlessRun
{
    /// <inheritdoc cref="TaskGraph.EndlessCause"/>
    public static string? CauseOf(TaskNode[] tasks, List<TopicNode> topics, List<Inbox> inboxes, List<Outlet> outlets)
    {
        if (Array.Find(tasks, task => task.Spec.IsClocked) is { } clocked)
            return $"task '{clocked.Name}' is {clocked.Spec.Release.ToString().ToLowerInvariant()}";
        if (topics.Find(topic => topic.HasInput && topic.Inboxes.Count > 0) is { } fed)
            return $"topic '{fed.Name}' has input from the environment";

        // A task can have endless jobs only if each of its triggers is written by such a task. Those that remain when
        // all others have been removed are on a cycle or behind one. A cycle whose jobs may skip their writes can die
        // out, but only a run can tell, so it counts as endless too.
        var endless = tasks.Where(task => task.Triggers.Length > 0).Select(task => task.Index).ToHashSet();
        var removed = 1;
        while (removed > 0)
            removed = endless.RemoveWhere(task => !tasks[task].Triggers.All(IsWrittenEndlessly));
        return endless.Count == 0 ? null : $"task '{tasks[endless.Min()].Name}' is triggered by a cycle of tasks";

        bool IsWrittenEndlessly(int inbox) =>
            topics[inboxes[inbox].Topic].Outlets.Exists(outlet => endless.Contains(outlets[outlet].Writer));
    }
}
