namespace CompDse;

/// <summary>
/// The method that makes one long run, on one thread and in one round. Each stretch as long as a minimal run counts as
/// one run of the budget.
/// </summary>
internal sealed class LongRun(WorstCaseSearch search) : IWorstCaseMethod
{
    /// <summary>The run doubles its length between reports of progress, but adds at most this many stretches.</summary>
    private const int MostStretchesAtOnce = 64;

    /// <summary>The run stops at this time, well before the simulated time would overflow.</summary>
    private const long LatestEnd = Picoseconds.Never / 2;

    public bool RunRound()
    {
        if (search.RoundNumber > 0)
            return false;

        search.RunBatch(tasks: 1, (worker, _, random) => Simulate(worker, random));
        return true;
    }

    private void Simulate(SearchWorker worker, Random random)
    {
        search.Histograms = new(search.Plan.Table.Receptions.Count);
        worker.Run.Histograms = search.Histograms;

        var conditions = search.Sampling.DrawWithDrift(search.Sampling.Synchronised(), random);
        worker.Simulate(conditions);
        search.CollectResults();

        var stretchLength = search.Sampling.MinimalLength;
        while (!search.IsOver)
        {
            var latestNextEnd = (search.Runs + (double)MostStretchesAtOnce) * stretchLength;
            if (latestNextEnd >= LatestEnd)
                return;

            var stretches = Math.Min(Math.Min(search.Runs, MostStretchesAtOnce), search.RunsLeft);
            worker.Run.RunUntil((search.Runs + (long)stretches) * stretchLength);
            worker.UncollectedRuns = stretches;
            worker.KeepImprovements(conditions);
            search.CollectResults();
        }
    }
}
