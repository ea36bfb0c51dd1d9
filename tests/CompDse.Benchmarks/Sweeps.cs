namespace CompDse.Benchmarks;

/// <summary>A sweep on two cores against one, and what runs and points allocate.</summary>
internal static class Sweeps
{
    public static void Measure(Bench bench)
    {
        var design = bench.Fifo;
        var hosts = bench.Fifo.Platform.Hosts;
        Experiment Sweep(int clocks) =>
            Experiment
                .From(design)
                .Vary(hosts[0].Cores, [3, 4])
                .Vary(hosts[^1].Clock, Enumerable.Range(100, clocks).Select(share => (Clock)share.Percent));

        var few = Sweep(5);
        var many = Sweep(30);
        few.Run();
        var times = Bench.Medians(5, Bench.Timed(() => many.Run(jobs: 1)), Bench.Timed(() => many.Run(jobs: 2)));
        Bench.Ratio("a sweep on one core / on two", "at least 1.8", times[0], times[1]);

        var simulator = new Simulator();
        simulator.Run(design);
        Bench.Row("bytes allocated in a run", "0", $"{Allocated(() => simulator.Run(design))}");
        var perPoint =
            (Allocated(() => many.Run(jobs: 1)) - Allocated(() => few.Run(jobs: 1)))
            / (many.PointCount - few.PointCount);
        Bench.Row("bytes for each further point", "under 1000", $"{perPoint}", "two axes");
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
