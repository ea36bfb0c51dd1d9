namespace CompDse.Tests;

public class SimulatorTests
{
    [Fact]
    public void A_warmed_up_run_allocates_nothing()
    {
        var far = Switch.Named("far").WithBandwidth(1.Gbps);
        var vision = Host.Named("vision").WithCores(3.GHz, 1.GHz);
        Design[] designs =
        [
            Line.AsTraced,
            Line
                .AsTraced.With(Line.Hosts.Main.Scheduler, Scheduler.Fifo)
                .With(Line.Hosts.Rt.Scheduler, Scheduler.Fifo)
                .With(Line.Processes.Logger.Order, ReadOrder.Traced),
            Line
                .AsTraced.With(Line.Hosts.Main.Cores, 2)
                .With(Line.Processes.Align.Affinity, CoreSet.Of(1))
                .With(Line.Hosts.Rt.Scheduler, Scheduler.Fifo),
            Line.AsTraced.With(Line.Hosts.Main.Scheduler, Scheduler.RoundRobin(100.Microseconds)),
            Line.AsTraced.With(Line.Hosts.Rt.Scheduler, Scheduler.Priority).With(Line.Processes.Watchdog.Priority, 1),
            Line
                .AsTraced.Add(far, on: Line.Hosts.Main.Switch)
                .Add(vision, on: far)
                .Map(Line.Processes.Overlay, to: vision),
        ];
        var interval = Line.Channels.ScanToSequencer.MeanInterval;
        var busy = Line.Hosts.Main.Utilisation;
        foreach (var simulator in new[] { new Line.Simulator(), new Simulator() })
        {
            RunAll(simulator);
            var before = GC.GetAllocatedBytesForCurrentThread();
            RunAll(simulator);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        void RunAll(Simulator simulator)
        {
            foreach (var design in designs)
            {
                simulator.Run(design);
                simulator.Read(interval);
                simulator.Read(busy);
            }
        }
    }

    [Fact]
    public void Nothing_of_one_run_leaks_into_the_next()
    {
        var reused = new Simulator();
        foreach (var experiment in Enumerable.Range(0, 12).Select(RandomExperiment.Create))
        {
            foreach (var design in Enumerable.Range(0, experiment.PointCount).Select(experiment.DesignAt))
                Assert.Equal(Makespan(design), reused.Run(design));
        }
    }

    [Fact]
    public void The_engine_runs_the_generated_entities()
    {
        var simulator = new Line.Simulator();
        simulator.Run(Line.AsTraced);

        // From the traces: 100 items with 6 doses each, and 1,088,577,606 cycles of overlay at 2.096 GHz.
        Assert.Equal(100, simulator.Channels.ScanToSequencer.Messages);
        Assert.Equal(600, simulator.Channels.DoseToScan.Messages);
        Assert.Equal(1_088_577_606 / 2.096e9, simulator.Processes.Overlay.BusyTime.TotalSeconds, 1e-9);
        Assert.IsType<Line.Simulator>(Simulator.For(Line.Workload));
    }

    [Fact]
    public void A_model_loaded_at_run_time_gives_the_results_of_the_generated_one()
    {
        var loaded = Derive(Repository.SampleTraces).AsTraced;
        foreach (var cores in new[] { 1, 2, 3 })
        {
            Assert.Equal(
                new Line.Simulator().Run(Line.AsTraced.With(Line.Hosts.Main.Cores, cores)),
                Makespan(loaded.With(Line.Hosts.Main.Cores, cores))
            );
        }
    }

    [Fact]
    public void A_generated_simulator_refuses_another_workload() =>
        Fails("CDSE3003", () => new Line.Simulator().Run(On(Left, Behaviour.Of(A))), "another workload");

    [Fact]
    public void An_unmapped_process_is_named() =>
        Fails(
            "CDSE3004",
            () => Makespan(Workload.Of(Behaviour.Of(A), Behaviour.Of(B)).On(Platform.Empty.Add(Left)).Map(A, Left)),
            "'b'"
        );

    [Fact]
    public void A_process_on_a_removed_host_is_unmapped() =>
        Fails("CDSE3004", () => Makespan(Line.AsTraced.Remove(Line.Hosts.Rt)), "'dose'", "'rt'");

    [Fact]
    public void A_deadlock_names_the_processes_and_what_each_waits_for()
    {
        var design = On(
            Left,
            Behaviour.Of(A).Write(B).Read(B).Write(B),
            Behaviour.Of(B).Read(A).Read(A).Write(A),
            Behaviour.Of(C).Read(D),
            Behaviour.Of(D)
        );
        Fails(
            "CDSE3007",
            () => Makespan(design),
            "'a' waits for message 1 from 'b';",
            "'b' waits for message 2 from 'a';",
            "'c' waits for message 1 from 'd', which has ended"
        );
    }

    [Fact]
    public void Work_beyond_the_clock_is_an_error() =>
        Fails("CDSE3008", () => Makespan(Line.AsTraced.With(Line.Hosts.Main.Clock, 1.Hz)), "'align'");

    [Fact]
    public void Waits_that_add_up_beyond_the_clock_are_an_error_and_leave_the_simulator_usable()
    {
        var simulator = new Simulator();
        Fails("CDSE3008", () =>
            simulator.Run(On(Left, Behaviour.Of(A).Repeat(2, round => round.Sleep(5_000_000.Seconds))))
        );
        Assert.Equal(9_000_000.Seconds, simulator.Run(On(Left, Behaviour.Of(A).Sleep(9_000_000.Seconds))));
    }
}
