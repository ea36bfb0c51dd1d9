namespace CompDse;

/// <summary>
/// The methods that aggregate many runs with random conditions, of which none depends on the results of another:
/// synchronised, uniform, stratified and minimal.
/// </summary>
internal sealed class IndependentRuns(WorstCaseSearch search) : IWorstCaseMethod
{
    // Each round doubles the number of runs, so that the curve of the AMTT has early points, up to a size at which
    // checkpoints are still frequent. A short run takes many times as long as a minimal one.
    private const int FewestRunsInRound = 4;
    private const int MostShortRunsInRound = 16;
    private const int MostMinimalRunsInRound = 256;

    public bool RunRound()
    {
        var runsBefore = search.Runs;
        var mostRuns = search.Plan.HasShortRuns ? MostShortRunsInRound : MostMinimalRunsInRound;
        var runs = Math.Min(Math.Clamp(runsBefore, FewestRunsInRound, mostRuns), search.RunsLeft);

        search.RunBatch(runs, (worker, task, random) =>
        {
            var runNumber = runsBefore + task;
            if (search.Plan.HasShortRuns)
                SimulateShortRun(worker, runNumber, random);
            else
                worker.Simulate(search.Sampling.DrawForMinimalRun(runNumber, random));
        });
        return true;
    }

    private void SimulateShortRun(SearchWorker worker, int runNumber, Random random)
    {
        var sampling = search.Sampling;
        var starts = search.Plan.Method switch
        {
            WorstCaseMethod.Synchronised => sampling.Synchronised(),
            WorstCaseMethod.Uniform => sampling.Uniform(random),
            _ => sampling.Stratified(runNumber % ConditionsSampler.Strata, random),
        };
        worker.Simulate(sampling.DrawWithDrift(starts, random), leastLength: starts.Min() + sampling.ShortLength);
    }
}
