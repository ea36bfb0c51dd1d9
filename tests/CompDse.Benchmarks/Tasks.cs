namespace CompDse.Benchmarks;

/// <summary>
/// Compares the cost of a task's job with that of a replayed burst, and measures the memory of long runs.
/// </summary>
internal static class Tasks
{
    private const int HostCount = 4;
    private const int Rounds = 21;

    /// <summary>Each host has two tasks of each of these periods, in milliseconds, and is 70% loaded.</summary>
    private static readonly int[] Periods = [1, 2, 5, 10, 20, 50, 100];

    private static readonly Duration Duration = 20.Seconds;

    public static void Measure(Bench bench)
    {
        var independent = DesignOf(Workload.Of(Entries().Select(IndependentTask))).With(Design.RunDuration, Duration);
        var communicating = DesignOf(Workload.Of(Entries().Select(CommunicatingTask)))
            .With(Design.RunDuration, Duration);
        var replayed = DesignOf(Workload.Of(Entries().Select(ReplayedLoop)));
        var scanner = bench.FifoDesign.Platform.Hosts.Aggregate(bench.FifoDesign, (design, host) =>
            design.With(host.Scheduler, Scheduler.Priority)
        );

        var jobCount = Entries().Sum(entry => JobsOf(entry));
        var seconds = Timing.Medians(
            Rounds,
            TrialOf(independent, jobCount),
            TrialOf(communicating, jobCount),
            TrialOf(replayed, Script.Of(replayed).Bursts.Length),
            TrialOf(scanner, Script.Of(scanner).Bursts.Length)
        );
        WriteCost("a job / a burst of the same tasks as replayed loops", "at most 2", seconds[0], seconds[2]);
        WriteCost("a job / a burst of the scanner, both under `priority`", "at most 2", seconds[0], seconds[3]);
        WriteCost(
            "a job that draws its work, reads and writes / a burst of the scanner",
            "none",
            seconds[1],
            seconds[3]
        );

        var bytesOfSecond = BytesOfFirstRun(communicating.With(Design.RunDuration, 1.Seconds));
        var bytesOfHour = BytesOfFirstRun(communicating.With(Design.RunDuration, 3600.Seconds));
        BenchmarkTable.WriteRow(
            "memory of a new simulator, an hour of tasks / a second",
            "about 1",
            $"{(double)bytesOfHour / bytesOfSecond:0.0#}",
            $"{bytesOfHour / 1000} KB / {bytesOfSecond / 1000} KB"
        );
    }

    private static IEnumerable<Entry> Entries() =>
        from host in Enumerable.Range(0, HostCount)
        from rank in Enumerable.Range(0, 2 * Periods.Length)
        select new Entry(host, rank);

    private static int JobsOf(Entry entry) => (int)(Duration / entry.Period);

    private static RealTimeTask IndependentTask(Entry entry) =>
        RealTimeTask.Periodic(entry.Name, entry.Period).Compute(entry.Cycles);

    /// <summary>Each task reads the last value of the next more urgent task on its host.</summary>
    private static RealTimeTask CommunicatingTask(Entry entry) =>
        RealTimeTask
            .Periodic(entry.Name, entry.Period)
            .Read(Topic.LastValue((entry with { Rank = entry.Rank - 1 }).Name))
            .Compute(Work.Uniform(entry.Cycles / 2, entry.Cycles))
            .Write(Topic.LastValue(entry.Name));

    /// <summary>
    /// The loop has one burst for each job: it waits for its timer, computes, and sets the timer again.
    /// </summary>
    private static Behaviour ReplayedLoop(Entry entry) =>
        Behaviour
            .Of(Process.Named(entry.Name))
            .Repeat(JobsOf(entry), job => job.Compute(entry.Cycles).Sleep(entry.Period));

    private static Design DesignOf(Workload workload)
    {
        var design = workload.On(Platform.Empty);
        for (var host = 0; host < HostCount; host++)
            design = design.Add(Host.Named($"h{host}").WithCores(1, 1.GHz).WithScheduler(Scheduler.Priority));
        foreach (var entry in Entries())
        {
            var process = Process.Named(entry.Name);
            design = design.Map(process, to: Host.Named($"h{entry.Host}")).With(process.Priority, entry.Rank);
        }

        return design;
    }

    /// <summary>A warmed-up trial that gives the seconds for each of a run's jobs or bursts.</summary>
    private static Func<double> TrialOf(Design design, int count)
    {
        var simulator = new Simulator();
        for (var warmUp = 0; warmUp < Rounds; warmUp++)
            simulator.Run(design);
        return () => Timing.SecondsOf(() => simulator.Run(design)) / count;
    }

    private static void WriteCost(string what, string target, double seconds, double referenceSeconds) =>
        BenchmarkTable.WriteRow(
            what,
            target,
            $"{seconds / referenceSeconds:0.0#}",
            $"{seconds * 1e9:F0} ns / {referenceSeconds * 1e9:F0} ns"
        );

    private static long BytesOfFirstRun(Design design)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        new Simulator().Run(design);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>One task of the set, by its host and its rank in the order of urgency.</summary>
    private sealed record Entry(int Host, int Rank)
    {
        public string Name => $"t{Host}.{Rank}";

        public Duration Period => Periods[Rank / 2].Milliseconds;

        public long Cycles => Periods[Rank / 2] * 50_000L;
    }
}
