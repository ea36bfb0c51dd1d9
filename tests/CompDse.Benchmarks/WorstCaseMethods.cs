using CompDse.Tests;
using WorstCaseSample;

namespace CompDse.Benchmarks;

/// <summary>Compares the methods that search for worst cases. Each runs on one thread for the same time.</summary>
internal static class WorstCaseMethods
{
    private static readonly Duration TimePerMethod = 5.Seconds;

    private static readonly string[] NetworkFiles =
    [
        "../shared/networks/afdx/AFDX.xml",
        "../shared/networks/tsn/TSN_Streams.txt",
    ];

    public static void Measure()
    {
        var networks = SampleNetworks.All.Select(sample => (Name: sample.Key, Flows: sample.Value())).ToList();
        foreach (var file in NetworkFiles.Select(Repository.At))
        {
            if (File.Exists(file))
                networks.Add((Path.GetFileName(file), FlowSet.Load(file)));
            else
                BenchmarkTable.WriteSkipped(Path.GetFileName(file), file);
        }

        foreach (var (name, flows) in networks)
            CompareMethods(name, flows);
    }

    private static void CompareMethods(string networkName, FlowSet flows)
    {
        var results = new OrderedDictionary<WorstCaseMethod, WorstCases>();
        foreach (var method in Enum.GetValues<WorstCaseMethod>())
            results[method] = flows.FindWorstCases(time: TimePerMethod, method: method, jobs: 1);

        var byDefault = results[WorstCaseMethod.Default];
        var boundSeconds = SumOfBoundsInSeconds(byDefault);
        var againstNsga2 = byDefault.Amtt / results[WorstCaseMethod.Nsga2WithOrder].Amtt;
        var againstLongRun = byDefault.Amtt / results[WorstCaseMethod.LongRun].Amtt;
        var againstBounds = byDefault.Amtt.TotalSeconds / boundSeconds;

        var millisecondsByMethod = results.Select(result =>
            $"{WorstCasePlan.MethodNames[(int)result.Key]} {result.Value.Amtt / 1.Milliseconds:F1}"
        );
        BenchmarkTable.WriteRow(
            $"AMTT of the default / NSGA-II with order, the long run and the bounds, {networkName}",
            "at least 1",
            $"{againstNsga2:F3}, {againstLongRun:F3}, {againstBounds:F3}",
            $"ms: {string.Join(", ", millisecondsByMethod)}, bounds {boundSeconds * 1000:F1}"
        );
    }

    /// <returns>The sum, or NaN if a reception has no bound.</returns>
    private static double SumOfBoundsInSeconds(WorstCases worstCases) =>
        worstCases.Receptions.Sum(reception => reception.Bound?.TotalSeconds ?? double.NaN);
}
