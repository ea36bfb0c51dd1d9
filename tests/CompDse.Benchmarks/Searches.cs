namespace CompDse.Benchmarks;

/// <summary>
/// Measures how near the default search comes to the optimum, and what it achieves where the optimum is unknown.
/// </summary>
internal static class Searches
{
    private const int SeedsPerSpace = 10;
    private const int EvaluationsInKnownSpace = 1500;
    private const int EvaluationsOfScanner = 5000;

    /// <summary>A makespan counts as near the optimum if it is at most this share longer.</summary>
    private const double NearGap = 0.01;

    public static void MeasureKnownSpaces(Bench bench)
    {
        // The search was tuned on the systems of seeds 1 and 2.
        foreach (var (name, space) in SearchSpaces.All(bench, seed: 3))
            MeasureKnownSpace(name, space);
    }

    public static void MeasureScanner(Bench bench)
    {
        var space = Experiment.From(bench.FifoDesign).VaryMapping();
        var search = new DesignSearch(space.Search(EvaluationsOfScanner), new(Jobs: null));
        var evaluated = new List<PointResult>();
        var seconds = Timing.SecondsOf(() => evaluated = search.Run(Shard.Whole));
        var best = evaluated.Min(point => point.Makespan);

        // The first evaluation of every search is the traced mapping, so the random search gets one more.
        var traced = evaluated[0].Makespan;
        var randomSearch = space.Search(EvaluationsOfScanner + 1, strategy: SearchStrategy.Random).Run();
        var bestRandom = randomSearch.Evaluated.Skip(1).Min(point => point.Makespan);
        var lowerBound = LowerBound(bench.FifoDesign);

        WriteComparison("the traced mapping", "below 0%", best, traced);
        WriteComparison("the best random one", "below 0%", best, bestRandom);
        WriteComparison("a lower bound", "", best, lowerBound);

        var ownShare = 1 - (search.Evaluating.TotalSeconds / seconds);
        BenchmarkTable.WriteRow(
            "the search's own share of the time",
            "under 10%",
            $"{ownShare:0.0%}",
            $"of {seconds:F0} s"
        );
    }

    private static void MeasureKnownSpace(string name, Experiment space)
    {
        var exhaustive = space.Search(strategy: SearchStrategy.Exhaustive).Run();
        var optimum = exhaustive.Points[0].Makespan;
        var nearPoints = exhaustive.Evaluated.Count(point =>
            space.Plan!.Violation(point) == 0 && point.Makespan / optimum <= 1 + NearGap
        );

        var gaps = FindGaps(space, SearchStrategy.Default, optimum);
        var randomGaps = FindGaps(space, SearchStrategy.Random, optimum);
        BenchmarkTable.WriteRow(
            $"{name}: seeds within 1%",
            $"9 of {SeedsPerSpace}",
            $"{gaps.Count(IsNear)}",
            $"worst {gaps.Max():0.00%}; random search {randomGaps.Count(IsNear)}; "
                + $"{nearPoints:N0} of {exhaustive.Evaluated.Count:N0} points are that near"
        );
    }

    private static bool IsNear(double gap) => gap <= NearGap;

    /// <summary>
    /// Searches once for each seed, and gives the share by which each result is longer than the optimum.
    /// </summary>
    private static List<double> FindGaps(Experiment space, ISearchStrategy strategy, Duration optimum)
    {
        var gaps = new List<double>();
        for (var seed = 1; seed <= SeedsPerSpace; seed++)
        {
            var results = space.Search(EvaluationsInKnownSpace, seed: seed, strategy: strategy).Run();
            gaps.Add((results.Points[0].Makespan / optimum) - 1);
        }

        return gaps;
    }

    private static void WriteComparison(string referenceName, string target, Duration best, Duration reference) =>
        BenchmarkTable.WriteRow(
            $"best of {EvaluationsOfScanner:N0} mappings against {referenceName}",
            target,
            $"{(best / reference) - 1:+0.0%;-0.0%}",
            $"{best.TotalSeconds:F4} s / {reference.TotalSeconds:F4} s"
        );

    /// <summary>
    /// No mapping is faster than keeping all cores busy all the time. Nor is any faster than giving every process a
    /// fastest core of its own, with no network between them.
    /// </summary>
    private static Duration LowerBound(Design design)
    {
        var coreFrequencies = design.Platform.Hosts.SelectMany(host => host.CoreFrequencies).ToList();
        var idealHost = Host.Named("ideal").WithCores(design.Workload.Processes.Count, coreFrequencies.Max());
        var onIdealHost = new Simulator().Run(design.Add(idealHost).MapAll(to: idealHost));

        var totalCycles = Script.Of(design).CyclesByProcess.Sum();
        var totalHertz = coreFrequencies.Sum(frequency => (double)frequency.Hertz);
        var withAllCoresBusy = (totalCycles / totalHertz).Seconds;
        return onIdealHost > withAllCoresBusy ? onIdealHost : withAllCoresBusy;
    }
}
