namespace CompDse.Traces;

/// <summary>Names what a trace shows that affects timing and that a model of tasks lacks.</summary>
internal static class TaskOmissions
{
    public const string Affinities = "the cores of each task, as the host has over 64. A task may use any core.";

    /// <param name="trace">The trace.</param>
    /// <param name="histories">Its tasks.</param>
    /// <param name="releases">What releases them.</param>
    /// <param name="blocking">How they kept more urgent tasks waiting.</param>
    /// <param name="bodies">Their bodies.</param>
    public static IEnumerable<string> Of(
        RtosTrace trace,
        List<TaskHistory> histories,
        TaskReleases releases,
        TaskBlocking blocking,
        Dictionary<TaskHistory, TaskBody> bodies
    )
    {
        var locks = trace.Events.Where(next => next.Kind == RtosEventKind.Lock).Select(next => next.Resource!);
        string?[] omissions =
        [
            Describe(locks, names => $"the mutual exclusion on {names}. A job never waits for the holder to unlock."),
            Describe(NamesOf(history => history.HasSpun), names =>
                $"the spinning of {names}. The traced spinning counts as work."
            ),
            Describe(NamesOf(history => blocking.Of(history) == Blocking.Unexplained), names =>
                $"the sections in which {names} kept a more urgent task waiting. They can be preempted."
            ),
            Describe(NamesOf(history => blocking.Of(history) == Blocking.ExceptForInterrupts), names =>
                $"that only interrupts preempt {names}. The interrupts wait for the end of a job too."
            ),
            Describe(NamesOf(history => history.WholeJobs.Exists(job => job.Waited > 0)), names =>
                $"the waits for events within the jobs of {names}. Each job sleeps for its traced time."
            ),
            Describe(NamesOf(history => releases.IsTriggered(history) && history.Jobs.Exists(IsRefused)), names =>
                $"the activation limit of {names}. The refused activations are left out."
            ),
            Describe(NamesOf(releases.IgnoresActivators), names =>
                $"that tasks activate {names}. Those releases keep their traced times under every design."
            ),
            Describe(NamesOf(history => bodies[history].HasMovedSteps), names =>
                $"the order of the steps in the jobs of {names}. Some activations and sections are moved within their job."
            ),
        ];
        return omissions.OfType<string>();

        IEnumerable<string> NamesOf(Func<TaskHistory, bool> isAffected) =>
            histories.Where(isAffected).Select(history => history.Task.Name);
    }

    private static bool IsRefused(RtosJob job) => job.RefusedAt is not null;

    private static string? Describe(IEnumerable<string> names, Func<string, string> phraseFor)
    {
        var sorted = SurveyedSource.Sorted(names);
        return sorted.Count == 0 ? null : phraseFor(Wording.QuotedNames(sorted));
    }
}
