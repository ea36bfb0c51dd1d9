namespace CompDse;

/// <summary>A task's job with the longest response time, or a chain's longest reaction time or data age.</summary>
/// <param name="Design">The design.</param>
/// <param name="Series">The series, which must have a longest time.</param>
internal sealed record WorstInstance(Design Design, BoundedSeries Series)
{
    /// <summary>The most slices that are recorded on all hosts together. It bounds the memory.</summary>
    private const int MostSlicesRecorded = 100_000;

    /// <summary>The window reaches beyond the instance on both sides, by this part of its length.</summary>
    private const int LengthsPerMargin = 6;

    /// <summary>
    /// A job's deadline is in the window if it is at most this many response times after the release.
    /// </summary>
    private const int MostLengthsToDeadline = 2;

    /// <summary>The task, if the instance is a job.</summary>
    public TaskTiming? Task { get; private init; }

    /// <summary>The chain, if the instance is no job.</summary>
    public ChainTiming? Chain { get; private init; }

    public LongestTime Longest => Series.Longest!;

    /// <summary>The task or the chain's members.</summary>
    public int[] Parties => Chain?.Path.Parties ?? [Design.TaskGraph.PartyOf(Task!.Node)];

    /// <summary>
    /// The worst job of each task that had one. The first has the longest response time for its deadline, and the tasks
    /// without a deadline come last.
    /// </summary>
    public static IEnumerable<WorstInstance> OfTasks(DesignTiming timing) =>
        timing
            .Tasks.Where(task => task.Responses.Longest is not null)
            .OrderByDescending(task => task.ShareOfDeadline)
            .ThenByDescending(task => task.Responses.Longest!.Time)
            .Select(task => new WorstInstance(timing.Design, task.Responses) { Task = task });

    /// <summary>
    /// The worst reaction and the worst age of each chain, beginning with the chain that reacts slowest.
    /// </summary>
    public static IEnumerable<WorstInstance> OfChains(DesignTiming timing) =>
        timing
            .Chains.OrderByDescending(chain => chain.Reactions.Longest?.Time)
            .SelectMany(chain =>
                chain.BothSeries.Select(series => new WorstInstance(timing.Design, series) { Chain = chain })
            )
            .Where(instance => instance.Series.Longest is not null);

    /// <summary>Runs the instance's replication again, for the schedule of its hosts around it.</summary>
    /// <param name="mostSlices">The number of slices at which the schedule ends early.</param>
    /// <returns>The schedule, and for a chain the way of its data.</returns>
    public (Schedule Schedule, List<DataStep> DataSteps) Record(int mostSlices = MostSlicesRecorded)
    {
        var length = Longest.End - Longest.Start;
        var deadline = Task?.Deadline?.TotalPicoseconds ?? 0;
        if (deadline / MostLengthsToDeadline <= length)
            length = Math.Max(length, deadline);

        var margin = Math.Max(1, length / LengthsPerMargin);
        var to = Picoseconds.AddOrNever(Picoseconds.AddOrNever(Longest.Start, length), margin);
        var recorded = RecordWindow(Math.Max(0, Longest.Start - margin), to, mostSlices);

        // If not all slices fit, none are spent on the time before the instance.
        var beginsEarlier = recorded.Schedule.From < Longest.Start;
        return beginsEarlier && recorded.Schedule.To < Longest.End
            ? RecordWindow(Longest.Start, to, mostSlices)
            : recorded;
    }

    private (Schedule Schedule, List<DataStep> DataSteps) RecordWindow(long from, long to, int mostSlices)
    {
        var data = Chain is null ? null : new DataPath(Chain.Path, Longest, isReaction: Series == Chain.Reactions);
        var listener = data is null ? null : new Action<ChainOutput>(data.Note);
        var schedule = ScheduleRecorder.Record(Design, Longest.Replication, from, to, MostSlicesRecorded, listener);

        var hosts = Parties.Select(party => Design.HostNameOf(Design.TaskGraph.ProcessOf(party))!).ToHashSet();
        return (schedule.On(hosts, mostSlices), [.. data?.Steps() ?? []]);
    }
}
