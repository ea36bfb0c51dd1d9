using System.Diagnostics;
using WorstCaseSample;

namespace CompDse.Benchmarks;

/// <summary>Measures the time that a search for worst cases spends on anything but simulating.</summary>
internal static class WorstCaseOverheads
{
    private const int DistinctRuns = 2000;

    private static readonly WorstCaseMethod[] Optimisers =
    [
        WorstCaseMethod.Nsga2,
        WorstCaseMethod.Nsga2WithOrder,
        WorstCaseMethod.Default,
    ];

    public static void Measure()
    {
        var flows = SampleNetworks.All["avionics"]();
        MeasureResets(flows);
        foreach (var method in Optimisers)
            MeasureOptimiser(flows, method);
    }

    private static void MeasureResets(FlowSet flows)
    {
        var run = new FlowRun(flows.Table);
        var drawn = DrawStartingConditions(flows);
        List<StartingConditions> twoPasses = [.. drawn, .. drawn];

        // The time of a run includes its reset.
        var resetTicks = 0L;
        var runTicks = 0L;
        foreach (var conditions in twoPasses)
        {
            var start = Stopwatch.GetTimestamp();
            run.Reset(conditions);
            resetTicks += Stopwatch.GetTimestamp() - start;
            run.RunUntilAllSeen();
            runTicks += Stopwatch.GetTimestamp() - start;
        }

        var microsecondsPerReset = ToMicroseconds(resetTicks) / twoPasses.Count;
        var microsecondsPerRun = ToMicroseconds(runTicks) / twoPasses.Count;
        BenchmarkTable.WriteRow(
            "a reset / a minimal run, avionics",
            "under 5%",
            $"{(double)resetTicks / runTicks:P1}",
            $"{microsecondsPerReset:F1} µs / {microsecondsPerRun:F0} µs"
        );
    }

    private static List<StartingConditions> DrawStartingConditions(FlowSet flows)
    {
        var sampling = new ConditionsSampler(flows.Table, hasShortRuns: false);
        var random = Seeds.Random(1);
        var drawn = new List<StartingConditions>();
        for (var run = 0; run < DistinctRuns; run++)
        {
            var offsets = sampling.Stratified(run % ConditionsSampler.Strata, random);
            var order = StartingConditions.RandomOrder(flows.Table, random);
            drawn.Add(new StartingConditions(flows.Table, offsets, order));
        }

        return drawn;
    }

    private static void MeasureOptimiser(FlowSet flows, WorstCaseMethod method)
    {
        var plan = new WorstCasePlan(flows.Table, method, runs: null, 10.Seconds, seed: 1);
        var search = new WorstCaseSearch(plan, Shard.Whole, new(Jobs: 1));
        var totalSeconds = Timing.SecondsOf(() => search.Run());

        var simulatingSeconds = search.SimulationTime.TotalSeconds;
        BenchmarkTable.WriteRow(
            $"the optimiser / its runs, {WorstCasePlan.MethodNames[(int)method]}, avionics",
            "under 20%",
            $"{(totalSeconds / simulatingSeconds) - 1:P1}",
            $"{totalSeconds - simulatingSeconds:F2} s / {simulatingSeconds:F2} s, {search.Runs} runs"
        );
    }

    private static double ToMicroseconds(long ticks) => Stopwatch.GetElapsedTime(0, ticks).TotalMicroseconds;
}
