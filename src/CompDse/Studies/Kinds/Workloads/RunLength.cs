using System.Numerics;

namespace CompDse;

/// <summary>Judges whether the duration of a run lets its periodic tasks show their worst cases.</summary>
internal static class RunLength
{
    /// <summary>A warning if the design's duration is too short, or else null.</summary>
    public static Problem? WarningAbout(Design design)
    {
        var graph = design.TaskGraph;
        var given = design.Timing.RunDuration;
        if (graph.EndlessCause is null || design.GivenOrTracedDuration is not { } duration)
            return null;

        var timed = graph.Tasks.Where(task => task.Spec.IsClocked || task.Spec.Release == ReleaseKind.Once).ToList();
        timed.RemoveAll(task => task.Spec.Settings.IsBackground);
        var latest = timed.MaxBy(task => TimeToRun(task.Spec, design));
        if (latest is not null && duration < TimeToRun(latest.Spec, design))
        {
            var what = latest.Spec.IsClocked ? "two periods" : "its one job";
            return TooShort(duration, $"'{latest.Name}' does not get through {what}", TimeToRun(latest.Spec, design));
        }

        // Beside a traced replay the schedule never repeats, and the trace is all that there is to run.
        if (given is null && graph.IsReplayed.Contains(true))
            return null;

        var periodic = timed.Where(task => task.Spec.Release == ReleaseKind.Periodic);
        foreach (
            var onHost in periodic.GroupBy(
                task => design.HostNameOf(task.Process),
                task => design.SettingsOf(task.Spec)
            )
        )
        {
            if (UsualRunLength.TimeUntilRepeated([.. onHost]) is { } needed && duration < needed)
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

    /// <summary>The picoseconds until a task's second period is over, or until the deadline of its only job.</summary>
    private static BigInteger TimeToRun(TaskSpec task, Design design)
    {
        var settings = design.SettingsOf(task);
        var afterOffset = task.IsClocked ? 2 * (BigInteger)settings.Period : settings.Deadline ?? 1;
        return settings.Offset + afterOffset;
    }

    private static Problem TooShort(long duration, string cause, BigInteger needed) =>
        new(
            ErrorCode.ShortRun,
            $"in a run of {new Duration(duration)}, {cause}, so the maxima may be too low. "
                + $"Give a duration of at least {new Duration(long.CreateSaturating(needed))}."
        );
}
