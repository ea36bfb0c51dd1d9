using System.Collections.Immutable;

namespace CompDse;

// How a design of the typical run becomes a design of another run.
public sealed partial class Design
{
    /// <summary>
    /// Whether the design's mode was recorded, so that its figures are no more exact than a recording. A model that was
    /// written by hand or imported has neither running times nor observed jobs.
    /// </summary>
    internal bool IsRecorded =>
        Workload.Origin.Trace?.Outline is { } outline
        && (outline.HasObservedTasksIn(Mode.Name) || outline.Mappings.Exists(mapping => mapping.Running > 0));

    /// <summary>
    /// This design in another run. What the design has changed is applied to that run by names, and what the run lacks
    /// is left out. All else that was derived stays the run's own.
    /// </summary>
    /// <param name="run">The other run as traced, with the tasks that were added to this design.</param>
    internal Design CarriedTo(Design run)
    {
        var own = run.In(Mode);
        var traced = Workload.AsTraced!.In(Mode);
        var indexByProcess = Workload.Processes.Index().ToDictionary(entry => entry.Item, entry => (int?)entry.Index);
        var processes = own
            .Workload.Processes.Select(
                (process, index) =>
                    new ProcessTransfer(this, traced, own, index, indexByProcess.GetValueOrDefault(process))
            )
            .ToList();
        var relaxed = Enumerable.Range(0, processes.Count).Where(index => processes[index].IsRelaxed);

        // The state starts as this design's, so whatever does not depend on the run is carried over unchanged.
        var carried = new Design(
            _state with
            {
                Workload = own.Workload,
                Platform = PlatformTransfer.Of(Platform, traced.Platform, own.Platform),
                Mappings =
                [
                    .. Workload.Modes.Select(
                        (_, mode) => processes.Select(process => process.HostIn(mode)).ToImmutableList()
                    ),
                ],
                Processes = [.. processes.Select(process => process.Settings)],
                DelayFactors = [.. own.Workload.Endpoints.Select(DelayFactorFor)],
                Relaxed = new([.. relaxed]),
                Timing = TimingFor(own, traced, processes),
            }
        );

        // These calls check the parameters against the run's own tasks.
        foreach (var (name, overrides) in Timing.Tasks.Where(task => own.HasTask(task.Key)))
            carried = carried.ChangeTask(name, _ => overrides);
        return carried;
    }

    internal bool HasTask(string name) => Workload.TaskSet.Tasks.Any(task => task.Name == name);

    /// <summary>An endpoint that this design lacks takes the factor that all others share, if they do.</summary>
    private double DelayFactorFor(Endpoint endpoint)
    {
        if (Workload.Endpoints.Contains(endpoint))
            return DelayFactorOf(Workload.IndexOf(endpoint));
        return _state.DelayFactors.Distinct().ToList() is [var shared] ? shared : 1;
    }

    private TimingSettings TimingFor(Design own, Design traced, List<ProcessTransfer> processes)
    {
        var workers = own.Timing.Workers.Clear();
        var taskProcesses = own.Workload.TaskSet.Tasks.Where(task => task.Release != ReleaseKind.Timer);
        foreach (var name in taskProcesses.Select(task => task.Process).Distinct())
        {
            var count = processes[own.Workload.IndexOf(Process.Named(name))].Workers;
            if (count > 1)
                workers = workers.Add(name, count);
        }

        var capacities = own.Timing.ChannelCapacities;
        foreach (var (index, capacity) in Timing.ChannelCapacities.Except(traced.Timing.ChannelCapacities))
        {
            if (own.Workload.Channels.Contains(Workload.Channels[index]))
                capacities = capacities.SetItem(own.Workload.IndexOf(Workload.Channels[index]), capacity);
        }

        var queues = own.Workload.TaskSet.Topics.Where(topic => !topic.IsLastValue).Select(topic => topic.Name);
        return Timing with
        {
            Tasks = own.Timing.Tasks,
            TopicQueues = Timing.TopicQueues.RemoveRange(Timing.TopicQueues.Keys.Except(queues)),
            ChannelCapacities = capacities,
            Workers = workers,

            // What a run tracks follows from its measures, of which the other run may lack some.
            Chains = [],
            Tracked = [],
        };
    }
}
