namespace CompDse.Traces;

/// <summary>
/// Keeps only the jobs of the steady operation in a graph. A task's traced values repeat for as long as a run lasts,
/// so they must not hold the jobs of a start-up, whose messages reach nobody yet, or those of a shutdown.
/// </summary>
internal static class SteadyOperation
{
    /// <summary>Start-up and shutdown each take at most this share of a timer's jobs.</summary>
    private const double LongestTransition = 0.25;

    /// <summary>
    /// A task belongs to every period if it has a job in this share of the periods between its first and last.
    /// </summary>
    private const double NearlyEvery = 0.9;

    public static void Trim(JobGraph graph)
    {
        // A job that samples a value is steady only once there is a value, so the writers are trimmed first.
        var sources = graph.Tasks.FindAll(task => task.Timer is not null);
        foreach (var source in sources)
            Keep(source, graph, PeriodOfAllMessages(source, graph));
        foreach (var source in sources)
            Keep(source, graph, PeriodOfAllValues(source, graph));

        graph.Passings.RemoveAll(passing => passing.Reader.Jobs.Count == 0 || passing.WrittenAt.Count == 0);
        graph.Tasks.RemoveAll(task => task.Jobs.Count == 0);
    }

    /// <summary>The releases of a source between which its jobs reach all the tasks that they usually reach.</summary>
    private static Period PeriodOfAllMessages(InferredTask source, JobGraph graph)
    {
        // A program often ends at an expiry, so its last job cannot be told from the beginning of its shutdown.
        var steady = Whole(source);
        if (source.Jobs.Count > InferredTask.FewestJobs)
            steady = steady with { End = source.Jobs[^2].Release };

        foreach (var task in graph.Tasks.Where(task => task.Source == source))
        {
            var reached = new Period(task.Jobs.Min(job => job.First.Release), task.Jobs.Max(job => job.First.Release));
            var periods = source.Jobs.Count(job => job.Release >= reached.Start && job.Release <= reached.End);
            if (task.Jobs.Count >= NearlyEvery * periods)
                steady = Narrowed(steady, reached, source);
        }

        return steady;
    }

    private static Period PeriodOfAllValues(InferredTask source, JobGraph graph)
    {
        var steady = Whole(source);
        var values = graph.Passings.Where(passing => passing.Use == DataUse.Sample && passing.Reader.Source == source);
        foreach (var value in values.Where(value => value.WrittenAt.Count > 0))
            steady = Narrowed(steady, steady with { Start = value.WrittenAt.Values.Min() }, source);
        return steady;
    }

    private static Period Whole(InferredTask source) => new(source.Jobs[0].Release, source.Jobs[^1].Release);

    private static Period Narrowed(Period steady, Period to, InferredTask source)
    {
        var whole = Whole(source);
        var longest = LongestTransition * whole.Length;
        var start = to.Start - whole.Start <= longest ? Math.Max(steady.Start, to.Start) : steady.Start;
        var end = whole.End - to.End <= longest ? Math.Min(steady.End, to.End) : steady.End;
        return new(start, end);
    }

    private static void Keep(InferredTask source, JobGraph graph, Period steady)
    {
        foreach (var task in graph.Tasks.Where(task => task.Source == source))
        {
            var removed = task
                .Jobs.Where(job => job.First.Release < steady.Start || job.First.Release > steady.End)
                .ToHashSet();
            task.Jobs.RemoveAll(removed.Contains);
            foreach (var passing in graph.Passings)
                passing.Forget(removed);
        }
    }
}
