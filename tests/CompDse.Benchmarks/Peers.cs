using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>
/// One point in the engine, against the generated OMNeT++ project, SimGrid, and itself under <c>fair</c>.
/// </summary>
internal static class Peers
{
    public static void Measure(Bench bench)
    {
        var simulator = new Simulator();
        var fifo = bench.Fifo;
        var fair = fifo.Platform.Hosts.Aggregate(fifo, (next, host) => next.With(host.Scheduler, Scheduler.Fair));
        var makespan = simulator.Run(fifo);

        if (Shell.Has("opp_configfilepath"))
        {
            Compare("OMNeT++ / engine, `fifo`", "at least 30", Omnet(fifo, bench.Files["omnet-fifo"]), fifo);
            Compare("OMNeT++ / engine, `fair`", "none", Omnet(fair, bench.Files["omnet-fair"]), fair);
        }
        else
        {
            Bench.Skip("OMNeT++ / engine", "OMNeT++ on the PATH");
        }

        if (SimGridReplay.IsAvailable)
            Compare("SimGrid / engine", "at least 200", SimGridReplay.Prepare(fifo, makespan, bench.Files), fifo);
        else
            Bench.Skip("SimGrid / engine", "g++ and libsimgrid-dev");

        var both = Bench.Medians(21, Bench.Timed(() => simulator.Run(fair)), Bench.Timed(() => simulator.Run(fifo)));
        Bench.Ratio("`fair` / `fifo`", "at most 3", both[0], both[1]);

        void Compare(string what, string target, Func<double> peer, Design design)
        {
            var times = Bench.Medians(5, peer, () => Bench.Medians(31, Bench.Timed(() => simulator.Run(design)))[0]);
            Bench.Ratio(what, target, times[0], times[1]);
        }
    }

    // The difference between four runs and one leaves out the program's start and the reading of its event files.
    private static Func<double> Omnet(Design design, string folder)
    {
        var project = OmnetProgram.Render(
            Experiment.From(design).Vary("repeat", Enumerable.Range(0, 4), (same, _) => same),
            folder
        );
        var four = Bench.Timed(() => OmnetProgram.Make(project, "run"));
        var one = Bench.Timed(() => OmnetProgram.Make(project, "run", "RUNS=0"));
        one();
        return OmnetProgram.Scalars(project, 0)["monitor makespan"].Seconds == new Simulator().Run(design)
            ? () => (four() - one()) / 3
            : throw new InvalidOperationException("OMNeT++ gives another makespan than the engine.");
    }
}
