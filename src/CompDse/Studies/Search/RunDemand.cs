namespace CompDse;

/// <summary>
/// The cycles and the messages of one run of a design, by which a search guesses good mappings. Those of tasks are
/// estimated from their mean rates.
/// </summary>
internal sealed class RunDemand(Design design)
{
    private readonly Script _script = Script.Of(design);

    private JobRates Rates => field ??= new(design, countsWhatCanBeShed: true);

    private TaskNode[] Tasks => design.Workload.TaskSet.IsEmpty ? [] : design.TaskGraph.Tasks;

    private double Seconds => new Duration(design.GivenOrTracedDuration ?? 0).TotalSeconds;

    /// <summary>The cycles on cores, averaged over the kinds of core that the work names.</summary>
    public static double MeanCyclesOfAJob(TaskNode task)
    {
        var onCores = task.Steps.Where(step => step.Accelerator is null);
        return onCores.Sum(step => step.Work?.Samplers.Average(sampler => sampler.Mean) ?? 0);
    }

    public double[] CyclesByProcess()
    {
        double[] cycles = [.. _script.CyclesByProcess];
        foreach (var task in Tasks)
            cycles[task.Process] += JobsOf(task) * MeanCyclesOfAJob(task);
        return cycles;
    }

    /// <summary>The number of messages on each channel, and for each write of a task to each of its readers.</summary>
    public IEnumerable<(int Source, int Target, double Count)> Messages()
    {
        foreach (var (channel, ends) in design.Workload.Wiring.Index())
            yield return (ends.Source, ends.Target, _script.MessagesOn(channel));

        foreach (var task in Tasks)
        {
            var graph = design.TaskGraph;
            foreach (var write in task.Writes)
            {
                foreach (var inbox in graph.Topics[graph.Outlets[write.Outlet].Topic].Inboxes)
                    yield return (task.Process, graph.Inboxes[inbox].Process, JobsOf(task) * write.MeanCount);
            }
        }
    }

    private double JobsOf(TaskNode task) => Math.Max(Rates.OfTask(task) * Seconds, 1);
}
