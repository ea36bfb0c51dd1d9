namespace CompDse;

/// <summary>A span of time for which a task or a replayed process ran without a break.</summary>
/// <param name="Party">The task or the process.</param>
/// <param name="Processor">The index in <see cref="Schedule.Processors"/>.</param>
/// <param name="Start">The start, in picoseconds.</param>
/// <param name="End">The end, in picoseconds.</param>
/// <param name="IsPreempted">Whether it lost its core at the end, with work left.</param>
internal readonly record struct ScheduledSlice(int Party, int Processor, long Start, long End, bool IsPreempted);

/// <summary>A job in a schedule. Times are in picoseconds from the start of the run.</summary>
/// <param name="Task">The task.</param>
/// <param name="Party">The party whose slices are the job's. For a timer, that is its process.</param>
/// <param name="Release">The release.</param>
/// <param name="End">The end, or null if the job had not ended when the recording did.</param>
/// <param name="Deadline">The deadline, if the task has one.</param>
internal readonly record struct ScheduledJob(TaskNode Task, int Party, long Release, long? End, long? Deadline);

/// <summary>A core or an accelerator.</summary>
/// <param name="Host">The index of its host in the platform.</param>
/// <param name="Name">Its name within the host, such as "core 0".</param>
internal sealed record ScheduledProcessor(int Host, string Name);

/// <summary>What ran where within a window of one run. Times are in picoseconds from the start of the run.</summary>
internal sealed record Schedule(Design Design, long From, long To)
{
    /// <summary>Whether the window ends earlier than was asked for, as it would hold too many slices or jobs.</summary>
    public required bool IsTruncated { get; init; }

    /// <summary>The cores and accelerators of all hosts.</summary>
    public required List<ScheduledProcessor> Processors { get; init; }

    /// <summary>The slices that overlap the window, in the order of their starts.</summary>
    public required List<ScheduledSlice> Slices { get; init; }

    /// <summary>The jobs that overlap the window, in the order of their releases.</summary>
    public required List<ScheduledJob> Jobs { get; init; }

    public string HostNameOf(ScheduledProcessor processor) => Design.Platform.HostSpecs[processor.Host].Name;

    /// <summary>Whether a job is known to have missed its deadline.</summary>
    public bool IsLate(ScheduledJob job) => job.End is { } end ? end > job.Deadline : job.Deadline <= To;

    /// <summary>
    /// The part of this schedule that is on some hosts. It ends early if it would have more slices than
    /// <paramref name="most"/>, or more releases.
    /// </summary>
    public Schedule On(HashSet<string> hosts, int most)
    {
        var slices = Slices.FindAll(slice => hosts.Contains(HostNameOf(Processors[slice.Processor])));
        var jobs = Jobs.FindAll(job => hosts.Contains(Design.HostNameOf(job.Task.Process)!));

        var slicesEnd = slices.Select(slice => slice.Start).Where(start => start > From).Skip(most).FirstOrDefault(To);
        var jobsEnd = jobs.Select(job => job.Release).Where(release => release > From).Skip(most).FirstOrDefault(To);
        var end = Math.Min(slicesEnd, jobsEnd);

        // Under overload, any number of jobs may wait from before the window. The oldest are those that run in it.
        var waiting = jobs.Where(job => job.Release < From).Take(most);
        return this with
        {
            To = end,
            IsTruncated = IsTruncated || end < To,
            Slices = slices.FindAll(slice => slice.Start < end),
            Jobs = [.. waiting, .. jobs.Where(job => job.Release >= From && job.Release <= end)],
        };
    }
}
