namespace CompDse;

/// <summary>
/// The timeline of a run with jobs. Each host is a group with a track for each core and accelerator. The tasks are a
/// group that has each job from its release to its end, and a track of releases and deadlines for each task.
/// </summary>
internal sealed class ScheduleTimeline(TraceEventWriter events, Schedule schedule)
{
    /// <summary>With its jobs, this many slices make a file of some 50 MB.</summary>
    private const int MostSlices = 100_000;

    // Groups and tracks share one series of numbers: first the tasks' group, then the hosts, the cores and the tasks.
    private const int TaskGroup = 1;
    private const int FirstHostGroup = 2;

    private readonly TaskGraph _graph = schedule.Design.TaskGraph;

    private int FirstCoreTrack => FirstHostGroup + schedule.Design.Platform.HostSpecs.Length;

    /// <summary>
    /// Writes the replication that has the worst job. Of a run with too many slices it writes the part with that job,
    /// and warns.
    /// </summary>
    public static void Write(string path, DesignTiming timing, Action<Problem> warn, int mostSlices = MostSlices)
    {
        var worst = WorstInstance.OfTasks(timing).Concat(WorstInstance.OfChains(timing)).FirstOrDefault()?.Longest;
        var schedule = RecordFrom(0);
        if (schedule.To < worst?.End)
        {
            // A tenth of what fits is spent on the time before the worst job.
            var from = Math.Max(0, worst.Start - (schedule.To / 10));
            schedule = from == 0 ? schedule : RecordFrom(from);
        }

        TraceEventWriter.Write(path, events => new ScheduleTimeline(events, schedule).WriteEvents());
        if (schedule.From > 0 || schedule.IsTruncated)
            warn(PartialWarning(schedule, mostSlices) with { Location = new(path) });

        Schedule RecordFrom(long from)
        {
            var whole = ScheduleRecorder.Record(
                timing.Design,
                worst?.Replication ?? 0,
                from,
                Picoseconds.Never,
                mostSlices
            );
            return whole.On([.. timing.Design.Platform.Topology.Hosts], mostSlices);
        }
    }

    private static Problem PartialWarning(Schedule schedule, int mostSlices) =>
        new(
            ErrorCode.InputLimit,
            $"the timeline has only the part of the run from {new Duration(schedule.From)} to {new Duration(schedule.To)}, "
                + $"as it holds at most {Wording.Number(mostSlices)} slices or jobs. For a whole run, give a shorter duration."
        );

    private TimelineTrack TrackOfCore(int processor) =>
        new(FirstHostGroup + schedule.Processors[processor].Host, Number: FirstCoreTrack + processor);

    private TimelineTrack TrackOf(TaskNode task) =>
        new(TaskGroup, Number: FirstCoreTrack + schedule.Processors.Count + task.Index);

    private void WriteEvents()
    {
        events.NameGroup(TaskGroup, "tasks");
        foreach (var task in _graph.Tasks)
            events.NameTrack(TrackOf(task), task.Name);
        foreach (var (index, host) in schedule.Design.Platform.HostSpecs.Index())
            events.NameGroup(FirstHostGroup + index, host.Name);
        foreach (var (index, processor) in schedule.Processors.Index())
            events.NameTrack(TrackOfCore(index), processor.Name);

        foreach (var slice in schedule.Slices)
        {
            var category = slice.IsPreempted ? "running until preempted" : "running";
            events.WriteSpan(
                TrackOfCore(slice.Processor),
                _graph.NameOf(slice.Party),
                category,
                slice.Start,
                slice.End
            );
        }

        foreach (var (number, job) in schedule.Jobs.Index())
            WriteJob(number, job);
    }

    private void WriteJob(int number, ScheduledJob job)
    {
        var track = TrackOf(job.Task);
        var category = job.End is null ? "unfinished job" : "job";
        events.WriteOverlappingSpan(track, job.Task.Name, category, number, job.Release, job.End ?? schedule.To);
        events.WriteInstant(track, "release", "release", job.Release);
        if (job.Deadline is { } deadline && deadline <= schedule.To)
            events.WriteInstant(track, schedule.IsLate(job) ? "missed deadline" : "deadline", "deadline", deadline);
    }
}
