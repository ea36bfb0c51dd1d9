namespace CompDse.Benchmarks;

/// <summary>
/// Compares a sweep on two cores with the same sweep on one, and measures what runs and points allocate.
/// </summary>
internal static class Sweeps
{
    public static void Measure(Bench bench)
    {
        var design = bench.FifoDesign;
        var small = MakeSweep(design, clockCount: 5);
        var large = MakeSweep(design, clockCount: 30);

        // The first sweep and the first run are warm-ups.
        small.Run();
        var onOneCore = Timing.Trial(() => large.Run(jobs: 1));
        var onTwoCores = Timing.Trial(() => large.Run(jobs: 2));
        var seconds = Timing.Medians(rounds: 5, onOneCore, onTwoCores);
        BenchmarkTable.WriteRatio("a sweep on one core / on two", "at least 1.8", seconds[0], seconds[1]);

        var simulator = new Simulator();
        simulator.Run(design);
        var bytesOfRun = BytesAllocatedBy(() => simulator.Run(design));
        BenchmarkTable.WriteRow("bytes allocated in a run", "0", $"{bytesOfRun}");

        var bytesOfLarge = BytesAllocatedBy(() => large.Run(jobs: 1));
        var bytesOfSmall = BytesAllocatedBy(() => small.Run(jobs: 1));
        var bytesPerPoint = (bytesOfLarge - bytesOfSmall) / (large.PointCount - small.PointCount);
        BenchmarkTable.WriteRow("bytes for each further point", "under 1000", $"{bytesPerPoint}", "two axes");
    }

    /// <summary>Varies the first host's cores, and the last host's clock from 100% upwards in steps of 1%.</summary>
    private static Experiment MakeSweep(Design design, int clockCount)
    {
        var hosts = design.Platform.Hosts;
        var clocks = Enumerable.Range(100, clockCount).Select(percent => (Clock)percent.Percent);
        return Experiment.From(design).Vary(hosts[0].Cores, [3, 4]).Vary(hosts[^1].Clock, clocks);
    }

    private static long BytesAllocatedBy(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
