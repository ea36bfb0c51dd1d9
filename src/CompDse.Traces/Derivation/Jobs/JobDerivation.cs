namespace CompDse.Traces;

/// <summary>
/// Replaces the threads of control software with tasks: those that periodic timers release, and those that their
/// messages release. docs/periodic.md explains the steps.
/// </summary>
internal static class JobDerivation
{
    /// <summary>
    /// The endpoint whose messages stand for those that a replayed process got from a thread of tasks.
    /// </summary>
    private const string TracedTimes = "traced-times";

    /// <summary>A restored job may have unseen handovers of its own, so they are looked for this many times.</summary>
    private const int SearchesForHandovers = 3;

    public static void Apply(TracedMode mode, ModeTasks tasks)
    {
        var findings = mode.Findings;
        JobAssumptions.CheckNames(mode, findings);
        var timers = mode.Processes.SelectMany(process => process.PeriodicTimers.All);
        if (!timers.Any(timer => InferredIds.IsGrid(timer.Id) || mode.JobSettings.Tasks.Count > 0))
            return;

        var graph = FindJobs(mode);
        var values = new SampledValues(graph, mode.JobSettings);
        values.AddAll();

        var threads = new ThreadSelection(graph, mode, findings).Choose();
        if (threads.Count == 0)
            return;

        SteadyOperation.Trim(graph);
        var model = new JobModel(graph, threads, mode);
        model.AddTo(tasks, new(threads[0].Process.Host.ExecutionPath));
        JobAssumptions.Report(model, values.Assumed, tasks, findings);
        Detach(threads, mode);
    }

    private static JobGraph FindJobs(TracedMode mode)
    {
        var threads = new ActivationCutter(mode).CutAll();
        var graph = new JobGraph(threads);
        for (var search = 0; search < SearchesForHandovers && UnseenHandovers.SplitOff(graph); search++)
            graph = new(threads);

        AwaitedReplies.Join(graph);
        return graph;
    }

    /// <summary>
    /// Takes the calls from the threads of tasks. What a replayed process exchanged with them is no part of any job, as
    /// at start-up. Its sends become computation, and its receives keep their traced times.
    /// </summary>
    private static void Detach(List<ActiveThread> threads, TracedMode mode)
    {
        var detached = threads.Select(thread => thread.Index).ToHashSet();
        foreach (var (index, process) in mode.Processes.Index())
        {
            if (detached.Contains(index))
            {
                process.Calls = [];
                process.PeriodicTimers.All.Clear();
                continue;
            }

            foreach (ref var call in process.Calls.AsSpan())
            {
                if (!call.IsMessage || call.Pairing != Pairing.Paired || !detached.Contains(call.Partner.Process))
                    continue;

                call.Pairing = call.Class == CallClass.Send ? Pairing.None : Pairing.Environment;
                call.Source = mode.Vocabulary.NumberPeerName(TracedTimes);
            }
        }
    }
}
