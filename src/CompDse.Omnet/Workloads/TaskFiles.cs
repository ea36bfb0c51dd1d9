namespace CompDse.Omnet;

/// <summary>
/// Writes a project's task files, one for each task and mode, and the intervals of each topic's input. They hold the
/// tables from which values are drawn, and no drawn values, so they do not grow with the duration.
/// </summary>
internal static class TaskFiles
{
    public static string InputPathOf(TopicSpec topic) => $"inputs/{Identifier.OfFile(topic.Name)}.txt";

    /// <param name="graphs">The graph of each mode that some point runs.</param>
    public static IEnumerable<OutputFile> Of(IReadOnlyCollection<TaskGraph> graphs)
    {
        foreach (var graph in graphs)
        {
            // The periodic timer of a replayed process has no body.
            foreach (var task in graph.Tasks.Where(task => task.Steps.Length > 0))
            {
                var path = $"tasks/{Identifier.OfFile(graph.Mode.Name)}/{Identifier.OfFile(task.Name)}.txt";
                yield return new(path, writer => WriteTask(writer, task, graph));
            }
        }

        var withInput = graphs.SelectMany(graph => graph.Topics).Where(topic => topic.HasInput);
        foreach (var topic in withInput.DistinctBy(topic => topic.Name))
            yield return new(InputPathOf(topic.Spec!), writer => WriteInput(writer, topic));
    }

    private static void WriteInput(TextWriter writer, TopicNode topic) =>
        writer.WriteLine($"interval {topic.InputDrawId} {TextOf(topic.Spec!.InputInterval!)}");

    private static void WriteTask(TextWriter writer, TaskNode task, TaskGraph graph)
    {
        writer.WriteLine($"releases {task.ReleaseDrawId}");
        if (task.Spec.ExtraGap is { } gap)
            writer.WriteLine($"gap {TextOf(gap)}");
        foreach (var inbox in task.Triggers)
            writer.WriteLine($"trigger {ModuleOf(graph, graph.Inboxes[inbox].Topic)}");
        foreach (var step in task.Steps)
            WriteStep(writer, step, graph);
    }

    private static void WriteStep(TextWriter writer, JobStep step, TaskGraph graph)
    {
        writer.WriteLine("step");
        if (step.AwaitedInbox != JobStep.NoInbox)
            writer.WriteLine($"await {ModuleOf(graph, graph.Inboxes[step.AwaitedInbox].Topic)}");
        if (step.Sleep is { } time)
            writer.WriteLine($"sleep {step.SleepDrawId} {TextOf(time)}");
        foreach (var poll in step.Polls)
            writer.WriteLine($"poll {ModuleOf(graph, graph.Inboxes[poll.Inbox].Topic)} {poll.MostMessages}");
        if (step.Work is { } work)
            WriteWork(writer, step, work);
        foreach (var write in step.Writes)
        {
            writer.WriteLine($"write {ModuleOf(graph, graph.Outlets[write.Outlet].Topic)} {write.Bytes}");
            if (write.Count is { } count)
                writer.WriteLine($"count {write.DrawId} {TextOf(count)}");
        }
    }

    private static void WriteWork(TextWriter writer, JobStep step, Work work)
    {
        writer.WriteLine($"work {step.DrawId}");
        if (step.IsCritical)
            writer.WriteLine("critical");
        if (step.Accelerator is { } accelerator)
            writer.WriteLine($"offload {Ned.Kind(accelerator)}");
        if (work.OnAnyCore is { } onAnyCore)
            writer.WriteLine($"cycles * {TextOf(onAnyCore)}");
        foreach (var (kind, sampler) in work.ByKind)
            writer.WriteLine($"cycles {Ned.Kind(kind)} {TextOf(sampler)}");
    }

    private static string ModuleOf(TaskGraph graph, int topic) => Ned.TopicModule(graph.Topics[topic].Name);

    private static string TextOf(Sampler sampler)
    {
        var keyword = sampler.Kind switch
        {
            SamplerKind.Constant or SamplerKind.Sequence => "sequence",
            SamplerKind.Uniform => "uniform",
            SamplerKind.Samples => "samples",
            _ => "quantiles",
        };
        return $"{keyword} {sampler.Table.Length} {string.Join(' ', sampler.Table.ToArray())}";
    }
}
