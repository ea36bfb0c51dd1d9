using System.Numerics;

namespace CompDse;

/// <summary>Judges whether the duration of a run lets its periodic tasks show their worst cases.</summary>
internal static class RunLength
{
    /// <summary>
    /// After the last offset, a schedule of periodic tasks repeats from its second hyperperiod on at the latest. The
    /// hyperperiod is the least common multiple of the periods.
    /// </summary>
    private const int Hyperperiods = 2;

    /// <summary>A hyperperiod is not asked for if it has more than this many of the longest period.</summary>
    private const int MostPeriodsInAHyperperiod = 1000;

    /// <summary>A warning if the design's duration is too short, or else null.</summary>
    public static Problem? WarningAbout(Design design)
    {
        var graph = design.TaskGraph;
        var traced = graph.IsReplayed.Contains(true) ? null : design.Workload.TracedDuration(design.ModeIndex);
        if ((design.Timing.RunDuration ?? traced) is not { } duration)
            return null;

        var clocked = graph.Tasks.Where(task => task.Spec.IsClocked).ToList();
        var latest = clocked.MaxBy(task => SecondPeriodEnd(design.SettingsOf(task.Spec)));
        if (latest is not null && duration < SecondPeriodEnd(design.SettingsOf(latest.Spec)))
        {
            return TooShort(
                duration,
                $"'{latest.Name}' does not get through two periods",
                SecondPeriodEnd(design.SettingsOf(latest.Spec))
            );
        }

        var periodic = clocked.Where(task => task.Spec.Release == ReleaseKind.Periodic);
        foreach (
            var onHost in periodic.GroupBy(
                task => design.HostNameOf(task.Process),
                task => design.SettingsOf(task.Spec)
            )
        )
        {
            if (TimeUntilRepeated([.. onHost]) is { } needed && duration < needed)
            {
                return TooShort(
                    duration,
                    $"the releases on host '{onHost.Key}' have not yet met in every way that they can",
                    needed
                );
            }
        }

        return null;
    }

    private static BigInteger SecondPeriodEnd(TaskSettings task) => task.Offset + (2 * (BigInteger)task.Period);

    /// <summary>
    /// The picoseconds within which a schedule of these tasks has shown all its jobs, if a run can last so long.
    /// </summary>
    private static BigInteger? TimeUntilRepeated(List<TaskSettings> tasks)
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

    private static Problem TooShort(long duration, string cause, BigInteger needed) =>
        new(
            ErrorCode.ShortRun,
            $"in a run of {new Duration(duration)}, {cause}, so the maxima may be too low. "
                + $"Give a duration of at least {new Duration(long.CreateSaturating(needed))}."
        );
}
