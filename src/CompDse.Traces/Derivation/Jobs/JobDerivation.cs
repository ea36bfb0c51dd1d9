namespace CompDse.Traces;

/// <summary>
/// Replaces the threads of control software with tasks: those that periodic timers release, and those that their
/// messages release. docs/periodic.md explains the steps.
/// </summary>
internal static class JobDerivation
{
    /// <summary>A restored job may have unseen handovers of its own, so they are looked for this many times.</summary>
    private const int SearchesForHandovers = 3;

    public static void Apply(TracedMode mode, ModeTasks tasks)
    {
        JobAssumptions.CheckNames(mode);
        var timers = mode.Processes.SelectMany(process => process.PeriodicTimers.All);
        if (!timers.Any(timer => InferredIds.IsGrid(timer.Id) || mode.JobSettings.Tasks.Count > 0))
            return;

        var graph = FindJobs(mode);
        var values = new SampledValues(graph, mode.JobSettings);
        values.AddAll();

        var threads = new ThreadSelection(graph, mode).Choose();
        JobAssumptions.ReportWatchers(graph, tasks, mode);
        JobAssumptions.ReportIgnoredPairs(
            graph.Passings.FindAll(passing => threads.Contains(passing.Reader.Thread)),
            mode
        );
        if (threads.Count == 0)
            return;

        SteadyOperation.Trim(graph);
        var model = new JobModel(graph, threads, mode);
        model.AddTo(tasks, new(threads[0].Process.Host.ExecutionPath));
        JobAssumptions.Report(model, values.Assumed, tasks, mode);
        ReplayBoundary.Detach(threads, mode);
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
}
