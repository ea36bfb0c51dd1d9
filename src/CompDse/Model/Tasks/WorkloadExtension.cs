namespace CompDse;

/// <summary>Makes a workload that has one task more than another.</summary>
internal static class WorkloadExtension
{
    public static Workload Of(Workload original, TaskSpec task)
    {
        // The lookup throws for a mode that the workload does not have.
        if (task.Mode is not null)
            original.IndexOf(Mode.Named(task.Mode));

        var before = original.TaskSet;
        var tasks = new TaskSet(before.Tasks.Add(task), before.Topics, before.Chains);
        var channels = original.Channels.Zip(original.Wiring, (channel, ends) =>
            (channel.Source.Name, channel.Target.Name, ends.Via)
        );
        return new Workload(
            original.Processes.Select(process => process.Name).Union([task.Process]),
            original.Endpoints.Select(endpoint => endpoint.Name),
            channels,
            original.Modes.Select(mode => mode.Name),
            events: (extended, mode) => EventsOf(original, extended, mode),
            tasks
        )
        {
            Basis = original.Origin,
        };
    }

    private static ModeEvents EventsOf(Workload original, Workload extended, Mode mode)
    {
        var sequences = extended.EventsOfTaskProcesses(mode);
        foreach (var (process, events) in original.Processes.Zip(original.EventsOf(original.IndexOf(mode)).ByProcess))
        {
            if (events is not null)
            {
                sequences[extended.IndexOf(process)] = original.TaskSet.Topics.IsEmpty
                    ? events
                    : Array.ConvertAll(events, Renumber);
            }
        }

        return new ModeEvents(sequences);

        WorkloadEvent Renumber(WorkloadEvent next) =>
            next.IsOfTopic
                ? next with
                {
                    Subject = extended.TaskSet.IndexOfTopic(original.TaskSet.Topics[next.Subject].Name),
                }
                : next;
    }
}
