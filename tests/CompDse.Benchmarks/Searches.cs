namespace CompDse.Benchmarks;

/// <summary>How near the default search comes to the optimum, and what it achieves where that is unknown.</summary>
internal static class Searches
{
    private const int Seeds = 10;

    public static void OfKnownSpaces(Bench bench)
    {
        // The search was tuned on the systems of seeds 1 and 2.
        foreach (var (name, space) in SearchSpaces.All(bench, seed: 3))
        {
            var all = space.Search(strategy: SearchStrategy.Exhaustive).Run();
            var gaps = Gaps(space, SearchStrategy.Default, all);
            var near = all.Evaluated.Count(point =>
                space.Plan!.Violation(point) == 0 && point.Makespan / all.Points[0].Makespan <= 1.01
            );
            Bench.Row(
                $"{name}: seeds within 1%",
                $"9 of {Seeds}",
                $"{gaps.Count(gap => gap <= 0.01)}",
                $"worst {gaps.Max():0.00%}; random search {Gaps(space, SearchStrategy.Random, all).Count(gap => gap <= 0.01)}; "
                    + $"{near:N0} of {all.Evaluated.Count:N0} points are that near"
            );
        }
    }

    public static void OfTheScanner(Bench bench)
    {
        const int Evaluations = 5000;
        var space = Experiment.From(bench.Fifo).VaryMapping();
        var search = new DesignSearch(space.Search(Evaluations), new(Jobs: null));
        var found = new List<PointResult>();
        var seconds = Bench.Timed(() => found = search.Run(Shard.Whole))();
        var best = found.Min(point => point.Makespan);
        var traced = found[0].Makespan;

        // Its first evaluation is the traced mapping.
        var random = space
            .Search(Evaluations + 1, strategy: SearchStrategy.Random)
            .Run()
            .Evaluated.Skip(1)
            .Min(point => point.Makespan);
        foreach (
            var (what, target, other) in new[]
            {
                ("the traced mapping", "below 0%", traced),
                ("the best random one", "below 0%", random),
                ("a lower bound", "", LowerBound(bench.Fifo)),
            }
        )
        {
            Bench.Row(
                $"best of {Evaluations:N0} mappings against {what}",
                target,
                $"{(best / other) - 1:+0.0%;-0.0%}",
                $"{best.TotalSeconds:F4} s / {other.TotalSeconds:F4} s"
            );
        }
        Bench.Row(
            "the search's own share of the time",
            "under 10%",
            $"{1 - (search.Evaluating.TotalSeconds / seconds):0.0%}",
            $"of {seconds:F0} s"
        );
    }

    private static List<double> Gaps(Experiment space, ISearchStrategy strategy, Results all) =>
        [
            .. Enumerable
                .Range(1, Seeds)
                .Select(seed =>
                    (
                        space.Search(1500, seed: seed, strategy: strategy).Run().Points[0].Makespan
                        / all.Points[0].Makespan
                    ) - 1
                ),
        ];

    // No mapping beats all cores always busy, nor a fastest core for every process with no network between them.
    private static Duration LowerBound(Design design)
    {
        var cores = design.Platform.Hosts.SelectMany(host => host.CoreFrequencies).ToList();
        var ideal = Host.Named("ideal").WithCores(design.Workload.Processes.Count, cores.Max());
        var chain = new Simulator().Run(design.Add(ideal).MapAll(to: ideal));
        return new[]
        {
            chain,
            (Script.Of(design).CyclesByProcess.Sum() / cores.Sum(core => (double)core.Hertz)).Seconds,
        }.Max();
    }
}
