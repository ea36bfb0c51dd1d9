namespace CompDse;

/// <summary>
/// Why a design takes as long as it does. Its text splits the critical path by cause, host and process.
/// </summary>
public sealed partial class Explanation
{
    private Explanation(RecordedRun run)
    {
        Design = run.Design;
        Makespan = run.Makespan;
        Processes = run.Processes;
        CriticalPath = CompDse.CriticalPath.Of(run).AsReadOnly();
    }

    /// <summary>The time at which the last process ends.</summary>
    public Duration Makespan { get; }

    /// <summary>
    /// The chain of work and waits that ends last, in order of time. Its parts add up to the makespan exactly.
    /// </summary>
    public IReadOnlyList<PathPart> CriticalPath { get; }

    internal Design Design { get; }

    internal ProcessEntity[] Processes { get; }

    /// <summary>Simulates a design, and finds its critical path.</summary>
    /// <exception cref="CompDseException">
    /// The design is invalid, or it has tasks, topics or channels with a capacity.
    /// </exception>
    public static Explanation Of(Design design)
    {
        if (ObstacleIn(design) is { } obstacle)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"this design has no critical path, as it has {obstacle}. "
                    + "Use --explain or --report, which show its response times, queues and schedule."
            );
        }

        return new(Simulator.Record(design));
    }

    /// <summary>The critical path's time for one cause.</summary>
    public Duration TimeOf(Cause cause) => Sum(CriticalPath, cause);

    /// <summary>
    /// Whether a design has a critical path, which follows replayed events over channels without limits.
    /// </summary>
    internal static bool Suits(Design design) => ObstacleIn(design) is null;

    /// <summary>
    /// Groups the path's parts by a name, such as their host's. Each row has the time of every <see cref="Cause"/>, and
    /// the row with the longest total comes first.
    /// </summary>
    internal List<(string Name, Duration[] Times)> TimesBy(Func<PathPart, string> name)
    {
        var groups = CriticalPath
            .GroupBy(name)
            .OrderByDescending(parts => parts.Sum(part => part.Length.TotalPicoseconds))
            .ThenBy(parts => parts.Key, StringComparer.Ordinal);
        return [.. groups.Select(parts => (parts.Key, SumByCause(parts)))];
    }

    private static string? ObstacleIn(Design design)
    {
        if (!design.Workload.TaskSet.Tasks.IsEmpty)
            return "tasks";
        if (!design.Workload.TaskSet.Topics.IsEmpty)
            return "topics";
        return design.Timing.ChannelCapacities.IsEmpty ? null : "a channel with a capacity";
    }

    private static Duration[] SumByCause(IEnumerable<PathPart> parts) =>
        Array.ConvertAll(Enum.GetValues<Cause>(), cause => Sum(parts, cause));

    private static Duration Sum(IEnumerable<PathPart> parts, Cause cause) =>
        new(parts.Where(part => part.Cause == cause).Sum(part => part.Length.TotalPicoseconds));
}
