using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>
/// Compares the engine's time for one design point with that of the generated OMNeT++ project, of SimGrid, and of the
/// engine itself under the <c>fair</c> scheduler.
/// </summary>
internal static class Peers
{
    private const int OmnetRuns = 4;

    public static void Measure(Bench bench)
    {
        var simulator = new Simulator();
        var fifo = bench.FifoDesign;
        var fair = fifo;
        foreach (var host in fifo.Platform.Hosts)
            fair = fair.With(host.Scheduler, Scheduler.Fair);
        var makespan = simulator.Run(fifo);

        var fifoTrial = Timing.Trial(() => simulator.Run(fifo));
        var fairTrial = Timing.Trial(() => simulator.Run(fair));
        if (Shell.Has("opp_configfilepath"))
        {
            Compare(
                "OMNeT++ / engine, `fifo`",
                "at least 30",
                PrepareOmnet(fifo, bench.Files["omnet-fifo"]),
                fifoTrial
            );
            Compare("OMNeT++ / engine, `fair`", "none", PrepareOmnet(fair, bench.Files["omnet-fair"]), fairTrial);
        }
        else
        {
            BenchmarkTable.WriteSkipped("OMNeT++ / engine", "OMNeT++ on the PATH");
        }

        if (SimGridReplay.IsAvailable)
            Compare("SimGrid / engine", "at least 200", SimGridReplay.Prepare(fifo, makespan, bench.Files), fifoTrial);
        else
            BenchmarkTable.WriteSkipped("SimGrid / engine", "g++ and libsimgrid-dev");

        var seconds = Timing.Medians(rounds: 21, fairTrial, fifoTrial);
        BenchmarkTable.WriteRatio("`fair` / `fifo`", "at most 3", seconds[0], seconds[1]);
    }

    private static void Compare(string what, string target, Func<double> peerTrial, Func<double> engineTrial)
    {
        // A run of the engine is so short that each round takes the median of many.
        double EngineMedian() => Timing.Medians(rounds: 31, engineTrial)[0];

        var seconds = Timing.Medians(rounds: 5, peerTrial, EngineMedian);
        BenchmarkTable.WriteRatio(what, target, seconds[0], seconds[1]);
    }

    /// <summary>Builds a design's OMNeT++ project, checks its makespan, and gives a trial of one run.</summary>
    private static Func<double> PrepareOmnet(Design design, string folder)
    {
        var repeated = Experiment.From(design).Vary("repeat", Enumerable.Range(0, OmnetRuns), (same, _) => same);
        var project = OmnetProgram.Render(repeated, folder);
        var timeAllRuns = Timing.Trial(() => OmnetProgram.Make(project, "run"));
        var timeFirstRun = Timing.Trial(() => OmnetProgram.Make(project, "run", "RUNS=0"));

        timeFirstRun();
        var omnetMakespan = OmnetProgram.Scalars(project, 0)["monitor makespan"].Seconds;
        if (omnetMakespan != new Simulator().Run(design))
            throw new InvalidOperationException("OMNeT++ gives another makespan than the engine.");

        // The difference between all runs and one leaves out the program's start and the reading of its event files.
        return () => (timeAllRuns() - timeFirstRun()) / (OmnetRuns - 1);
    }
}
