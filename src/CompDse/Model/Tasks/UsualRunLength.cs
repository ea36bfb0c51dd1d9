using System.Numerics;

namespace CompDse;

/// <summary>Chooses the length of a run for tasks that come with no traced time.</summary>
internal static class UsualRunLength
{
    /// <summary>
    /// After the last offset, a schedule of periodic tasks repeats from its second hyperperiod on at the latest. The
    /// hyperperiod is the least common multiple of the periods.
    /// </summary>
    private const int Hyperperiods = 2;

    /// <summary>A hyperperiod is not asked for if it has more than this many of the longest period.</summary>
    private const int MostPeriodsInAHyperperiod = 1000;

    /// <summary>
    /// A chain needs some periods of its slowest task until its first output, and a mean needs several jobs.
    /// </summary>
    private const int LeastPeriods = 10;

    /// <summary>A run with this many releases and events of bodies takes about a second.</summary>
    private const double MostEvents = 2_000_000;

    /// <summary>A day, which keeps a run far from the end of the clock.</summary>
    private const long Longest = 86_400_000_000_000_000;

    /// <summary>
    /// The picoseconds in which a schedule of these tasks repeats, but within a limit on the number of events. It is 0
    /// if the tasks end by themselves.
    /// </summary>
    public static long Of(List<TaskSpec> tasks)
    {
        var clocked = tasks.FindAll(task => task.IsClocked);
        if (clocked.Count == 0)
            return 0;

        var lastOffset = tasks.Max(task => task.Settings.Offset);
        var periodic = tasks.Where(task => task.Release == ReleaseKind.Periodic).Select(task => task.Settings).ToList();
        var untilRepeated = periodic.Count == 0 ? 0 : TimeUntilRepeated(periodic) ?? 0;
        var wanted = Math.Max(lastOffset + (LeastPeriods * clocked.Max(MeanGapOf)), (double)untilRepeated);
        var affordable = MostEvents / clocked.Sum(task => (1 + task.Body.Count) / MeanGapOf(task));
        return (long)Math.Ceiling(Math.Min(Math.Min(wanted, affordable), Longest));
    }

    /// <summary>
    /// The picoseconds within which a schedule of these tasks has shown all its jobs, if a run can last so long.
    /// </summary>
    public static BigInteger? TimeUntilRepeated(List<TaskSettings> tasks)
    {
        var hyperperiod = BigInteger.One;
        foreach (var task in tasks)
            hyperperiod *= task.Period / BigInteger.GreatestCommonDivisor(hyperperiod, task.Period);
        if (hyperperiod > (BigInteger)MostPeriodsInAHyperperiod * tasks.Max(task => task.Period))
            return null;

        // Tasks that are all released together begin with their worst case, and repeat from the start.
        var lastOffset = tasks.Max(task => task.Offset);
        var areSynchronous = tasks.TrueForAll(task => task.Offset == lastOffset);
        return lastOffset + (areSynchronous ? hyperperiod : Hyperperiods * hyperperiod);
    }

    private static double MeanGapOf(TaskSpec task) => task.Settings.Period + (task.ExtraGap?.Mean ?? 0);
}
