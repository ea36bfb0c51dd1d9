namespace CompDse;

/// <summary>
/// Warns of a task whose jobs pile up in a run, although the mean loads show no overload. Its workers may wait for
/// replies, or lose their cores too often. A task with a deadline shows that by its misses, so only the others are
/// looked at.
/// </summary>
internal static class GrowingQueues
{
    /// <summary>Each point that is examined costs one more run.</summary>
    private const int MostPointsExamined = 20;

    /// <summary>
    /// A task falls behind if it ends with more waiting jobs than this, plus a share of those that it ran.
    /// </summary>
    private const int ToleratedJobs = 20;

    private const double ToleratedShare = 0.05;

    /// <summary>Gives a warning about the first such point, or none.</summary>
    public static IEnumerable<Problem> In(Results results)
    {
        var stable = results.Points.Where(point => point.IsStable).ToList();
        return EvenSample.Of(stable, MostPointsExamined).Select(WarningAt).OfType<Problem>().Take(1);
    }

    /// <summary>A warning about a design that is not overloaded, or null. Its message begins with a prefix.</summary>
    public static Problem? WarningAbout(Design design, string prefix = "")
    {
        if (design.Workload.TaskSet.IsEmpty || design.TaskGraph.EndlessCause is null)
            return null;

        var suspects = Array.FindAll(design.TaskGraph.Tasks, task => CanFallBehindSilently(task, design));
        if (suspects.Length == 0)
            return null;

        var simulator = new Simulator();
        simulator.Run(design);
        var behind = suspects.Select(task => simulator.Jobs.Tasks[task.Index]).FirstOrDefault(IsBehind);
        if (behind is null)
            return null;

        return new(
            ErrorCode.Overload,
            $"{prefix}'{behind.Node.Name}' falls behind: the run ends with {Wording.Count(behind.CutShort, "job")} "
                + $"unfinished and {Wording.Number(behind.Ended)} done, so its times may grow with the duration. "
                + "Give it more workers or processor time, or give its queue a capacity."
        );
    }

    private static Problem? WarningAt(PointResult point) => WarningAbout(point.Design, point.MessagePrefix);

    private static bool CanFallBehindSilently(TaskNode task, Design design)
    {
        var graph = design.TaskGraph;
        var settings = design.SettingsOf(task.Spec);
        var hasLimit =
            settings.CanSkipReleases
            || task.Triggers.Any(inbox => design.QueueOf(graph.Topics[graph.Inboxes[inbox].Topic]).IsBounded);
        return settings.Deadline is null && !hasLimit && task.Spec.Release != ReleaseKind.Once;
    }

    private static bool IsBehind(TaskState task) => task.CutShort > ToleratedJobs + (ToleratedShare * task.Ended);
}
