namespace CompDse;

/// <summary>Warns where a design changes something that one of its model's runs lacks.</summary>
internal static class UncarriedChanges
{
    public static IEnumerable<Problem> In(List<Design> designs, IEnumerable<Mode> namedModes)
    {
        var gaps = designs.SelectMany(design =>
            OtherRun
                .Of(design, namedModes)
                .SelectMany(run => Missed(design, run.AsTraced).Select(name => (run.Number, Name: name)))
        );
        foreach (var names in gaps.Distinct().GroupBy(gap => gap.Number, gap => gap.Name).OrderBy(names => names.Key))
        {
            yield return new(
                ErrorCode.IncompleteRange,
                $"the design changes {Wording.QuotedNames([.. names])}, which run {names.Key} lacks. "
                    + "That run is simulated without the change, so the median and the range may understate its effect."
            );
        }
    }

    private static IEnumerable<string> Missed(Design design, Design run)
    {
        var traced = design.Workload.AsTraced!.In(design.Mode);
        var workload = design.Workload;
        var lackingProcesses = workload.Origin.Processes.Except(run.Workload.Processes);
        var changedProcesses = lackingProcesses.Where(process => IsChanged(design, traced, workload.IndexOf(process)));

        var lackingEndpoints = workload.Endpoints.Except(run.Workload.Endpoints);
        var changedEndpoints = lackingEndpoints.Where(endpoint =>
            design.DelayFactorOf(workload.IndexOf(endpoint)) != 1
        );

        var capacities = design.Timing.ChannelCapacities.Except(traced.Timing.ChannelCapacities);
        var channels = capacities.Select(capacity => workload.Channels[capacity.Key]).Except(run.Workload.Channels);

        var tracedTasks = design.Timing.Tasks.Keys.Where(workload.Origin.AsTraced!.HasTask);
        var tracedTopics = design.Timing.TopicQueues.Keys.Intersect(TopicsOf(workload.Origin));
        return
        [
            .. changedProcesses.Select(process => process.Name),
            .. changedEndpoints.Select(endpoint => endpoint.Name),
            .. channels.Select(channel => channel.ToString()),
            .. tracedTasks.Where(task => !run.HasTask(task)),
            .. tracedTopics.Except(TopicsOf(run.Workload)),
        ];
    }

    private static IEnumerable<string> TopicsOf(Workload workload) =>
        workload.TaskSet.Topics.Select(topic => topic.Name);

    private static bool IsChanged(Design design, Design traced, int process) =>
        design.HostNameOf(process) != traced.HostNameOf(process)
        || design.SettingsOf(process) != traced.SettingsOf(process)
        || design.WorkersOf(process) != traced.WorkersOf(process)
        || design.Relaxed.Indices.Contains(process) != traced.Relaxed.Indices.Contains(process);
}
