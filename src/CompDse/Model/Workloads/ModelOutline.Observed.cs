namespace CompDse;

// What the trace of each mode showed of a model's tasks, chains and topics. Only validation and inspection use it.
internal sealed partial class ModelOutline
{
    public List<ObservedTask> ObservedTasks { get; } = [];

    public List<ObservedChain> ObservedChains { get; } = [];

    public List<ObservedTopic> ObservedTopics { get; } = [];

    public bool HasObservedTasksIn(string mode) => ObservedTasks.Exists(task => task.Mode == mode);
}

/// <summary>The jobs of a task in the trace of a mode.</summary>
/// <param name="Mode">The mode.</param>
/// <param name="Name">The task.</param>
/// <param name="Jobs">The number of jobs that ended.</param>
/// <param name="LastEnd">The picoseconds from the mode's start to the end of the last job, or 0 if none ended.</param>
/// <param name="Response">The response times, or null if the trace does not show when the jobs were released.</param>
internal sealed record ObservedTask(string Mode, string Name, long Jobs, long LastEnd, TimeSummary? Response);

/// <summary>A chain in the trace of a mode.</summary>
/// <param name="Mode">The mode.</param>
/// <param name="Name">The chain.</param>
/// <param name="Instances">The number of reads of the first member that reached an output, and so have an age.</param>
/// <param name="Age">The data ages, if there are any.</param>
/// <param name="Reaction">The reaction times, if there are any.</param>
internal sealed record ObservedChain(string Mode, string Name, long Instances, TimeSummary? Age, TimeSummary? Reaction)
{
    public TimeSummary? Latency { get; init; }
}

/// <summary>The messages of a topic in the trace of a mode.</summary>
/// <param name="Mode">The mode.</param>
/// <param name="Name">The topic.</param>
/// <param name="Written">The number of messages that were written, each counted once.</param>
/// <param name="Taken">The number of messages that were taken, added up over the readers.</param>
internal sealed record ObservedTopic(string Mode, string Name, long Written, long Taken);

/// <summary>The mean, the 99th percentile and the maximum of a series of times, in picoseconds.</summary>
internal sealed record TimeSummary(long Mean, long P99, long Max)
{
    public const int TailPercent = 99;

    /// <summary>Summarises picoseconds that are not negative, or returns null if there are none.</summary>
    public static TimeSummary? Of(IEnumerable<long> times)
    {
        var ascending = times.OrderBy(time => time).ToList();
        if (ascending.Count == 0)
            return null;

        // The percentile is the value of the nearest rank, as it is in a simulation.
        var rank = (int)Math.Ceiling(ascending.Count * (TailPercent / 100m));
        var mean = ascending.Sum(time => (decimal)time) / ascending.Count;
        return new((long)mean, ascending[rank - 1], ascending[ascending.Count - 1]);
    }
}
