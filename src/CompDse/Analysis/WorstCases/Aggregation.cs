namespace CompDse;

/// <summary>Many runs that know nothing of each other.</summary>
internal sealed class Aggregation : IMethod
{
    public static StartingConditions Minimal(WorstCaseSearch search, int number, Random random) =>
        new(
            search.Plan.Table,
            search.Sampling.Stratified(number % Sampling.Strata, random),
            StartingConditions.RandomOrder(search.Plan.Table, random)
        );

    public bool Round(WorstCaseSearch search)
    {
        // Small batches first, so that the curve has a beginning.
        var sampling = search.Sampling;
        var done = search.Runs;
        var tasks = Math.Min(Math.Clamp(done, 4, search.Plan.HasShortRuns ? 16 : 256), search.RunsLeft);
        search.Do(tasks, (prospector, task, random) =>
        {
            if (!search.Plan.HasShortRuns)
            {
                prospector.Try(Minimal(search, done + task, random));
                return;
            }

            var starts = search.Plan.Method switch
            {
                WorstCaseMethod.Synchronised => new long[search.Plan.Table.Graph.Nodes.Length],
                WorstCaseMethod.Uniform => sampling.Uniform(random),
                _ => sampling.Stratified((done + task) % Sampling.Strata, random),
            };
            prospector.Try(sampling.Drifting(starts, random), starts.Min() + sampling.ShortLength);
        });
        return true;
    }
}

/// <summary>One run, on one thread and in one round.</summary>
internal sealed class LongRun : IMethod
{
    private const int MostAtOnce = 64;

    public bool Round(WorstCaseSearch search)
    {
        if (search.RoundNumber > 0)
            return false;

        search.Do(1, (prospector, _, random) =>
        {
            var conditions = search.Sampling.Drifting(new long[search.Plan.Table.Graph.Nodes.Length], random);
            var length = search.Sampling.MinimalLength;
            prospector.Run.Histograms = search.Histograms = new(search.Plan.Table.Receptions.Count);
            prospector.Try(conditions);
            search.Collect();
            while (
                search.RunsLeft > 0
                && !search.IsTimeUp
                && (search.Runs + (double)MostAtOnce) * length < Picoseconds.Never / 2
            )
            {
                prospector.Runs = Math.Min(Math.Min(search.Runs, MostAtOnce), search.RunsLeft);
                prospector.Run.RunUntil((search.Runs + (long)prospector.Runs) * length);
                prospector.Note(conditions);
                search.Collect();
            }
        });
        return true;
    }
}
