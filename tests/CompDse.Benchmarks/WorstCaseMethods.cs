using System.Diagnostics;
using CompDse.Tests;
using WorstCaseSample;

namespace CompDse.Benchmarks;

/// <summary>
/// The methods that search for worst cases, each on one thread for the same time, and what they spend beside
/// simulating.
/// </summary>
internal static class WorstCaseMethods
{
    private static readonly string[] Files =
    [
        "../shared/networks/afdx/AFDX.xml",
        "../shared/networks/tsn/TSN_Streams.txt",
    ];

    public static void Compare()
    {
        var networks = SampleNetworks.All.Select(sample => (Name: sample.Key, Flows: sample.Value())).ToList();
        foreach (var file in Files.Select(Repository.At))
        {
            if (File.Exists(file))
                networks.Add((Path.GetFileName(file), FlowSet.Load(file)));
            else
                Bench.Skip(Path.GetFileName(file), file);
        }

        foreach (var (name, flows) in networks)
        {
            var results = Enum.GetValues<WorstCaseMethod>()
                .ToDictionary(
                    method => method,
                    method => flows.FindWorstCases(time: 5.Seconds, method: method, jobs: 1)
                );
            var best = results[WorstCaseMethod.Default];
            var bounds = best.Receptions.All(each => each.Bound is not null)
                ? best.Receptions.Sum(each => each.Bound!.Value.TotalSeconds)
                : double.NaN;
            var figures = results.Select(each =>
                $"{WorstCasePlan.MethodNames[(int)each.Key]} {each.Value.Amtt / 1.Milliseconds:F1}"
            );
            Bench.Row(
                $"AMTT of the default / NSGA-II with order, the long run and the bounds, {name}",
                "at least 1",
                $"{best.Amtt / results[WorstCaseMethod.Nsga2WithOrder].Amtt:F3}, {best.Amtt / results[WorstCaseMethod.LongRun].Amtt:F3}, "
                    + $"{best.Amtt.TotalSeconds / bounds:F3}",
                $"ms: {string.Join(", ", figures)}, bounds {bounds * 1000:F1}"
            );
        }
    }

    public static void Overheads()
    {
        const int Runs = 2000;
        var flows = SampleNetworks.All["avionics"]();
        var run = new FlowRun(flows.Table);
        var sampling = new Sampling(flows.Table, hasShortRuns: false);
        var random = Seeds.Random(1);
        var conditions = Enumerable
            .Range(0, Runs)
            .Select(at => new StartingConditions(
                flows.Table,
                sampling.Stratified(at % Sampling.Strata, random),
                StartingConditions.RandomOrder(flows.Table, random)
            ))
            .ToList();
        var resetting = 0L;
        var running = 0L;
        foreach (var each in conditions.Concat(conditions))
        {
            var start = Stopwatch.GetTimestamp();
            run.Reset(each);
            resetting += Stopwatch.GetTimestamp() - start;
            run.RunUntilAllSeen();
            running += Stopwatch.GetTimestamp() - start;
        }

        Bench.Row(
            "a reset / a minimal run, avionics",
            "under 5%",
            $"{(double)resetting / running:P1}",
            $"{Each(resetting):F1} µs / {Each(running):F0} µs"
        );
        foreach (var method in new[] { WorstCaseMethod.Nsga2, WorstCaseMethod.Nsga2WithOrder, WorstCaseMethod.Default })
        {
            var search = new WorstCaseSearch(
                new(flows.Table, method, runs: null, 10.Seconds, seed: 1),
                Shard.Whole,
                new(1)
            );
            var all = Bench.Timed(() => search.Run())();
            var simulating = search.Simulating.TotalSeconds;
            var what = $"the optimiser / its runs, {WorstCasePlan.MethodNames[(int)method]}, avionics";
            Bench.Row(
                what,
                "under 20%",
                $"{(all / simulating) - 1:P1}",
                $"{all - simulating:F2} s / {simulating:F2} s, {search.Runs} runs"
            );
        }

        static double Each(long ticks) => Stopwatch.GetElapsedTime(0, ticks).TotalMicroseconds / (2 * Runs);
    }
}
