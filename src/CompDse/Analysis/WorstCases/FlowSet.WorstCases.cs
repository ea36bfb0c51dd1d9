namespace CompDse;

public sealed partial class FlowSet
{
    /// <summary>
    /// Searches for each reception's longest latency, and bounds it from above. The result does not depend on the
    /// number of threads.
    /// </summary>
    /// <param name="runs">
    /// The number of simulations; by default 20,000, or 20 for each reception if that is more.
    /// </param>
    /// <param name="time">
    /// The real time after which no further simulations are begun. The result then depends on the machine's speed.
    /// </param>
    /// <param name="seed">The same seed gives the same result.</param>
    /// <param name="method">How the starting conditions are chosen.</param>
    /// <param name="jobs">The number of threads; by default one for each core.</param>
    /// <exception cref="CompDseException">A route is broken, or a link is overloaded.</exception>
    public WorstCases FindWorstCases(
        int? runs = null,
        Duration? time = null,
        int seed = 1,
        WorstCaseMethod method = WorstCaseMethod.Default,
        int? jobs = null
    )
    {
        var plan = new WorstCasePlan(Table, method, runs, time, seed);
        var search = new WorstCaseSearch(plan, Shard.Whole, new RunContext(jobs));
        return new WorstCases(plan, [search.Run()]);
    }
}
