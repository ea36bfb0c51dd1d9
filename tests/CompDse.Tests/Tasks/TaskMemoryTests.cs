using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TaskMemoryTests
{
    private static readonly Topic Speed = Topic.LastValue("speed");
    private static readonly Topic Commands = Topic.Queue("commands", capacity: 4, WhenFull.Block);
    private static readonly RealTimeTask Sense = Every(1, "sense")
        .WithPriority(0)
        .Compute(100_000)
        .Write(Speed, 8.Bytes);

    private static readonly RealTimeTask Control = Every(5, "control")
        .WithPriority(1)
        .Read(Speed)
        .Compute(Work.Uniform(600_000, 900_000))
        .Write(Commands, 3.KB);

    private static readonly RealTimeTask Actuate = RealTimeTask.Triggered("actuate", by: Commands).Compute(50_000);
    private static readonly Measure<Duration> Age = Chain
        .Named("loop")
        .Through(Sense, Control, Actuate)
        .DataAge.Percentile(99.Percent);

    [Fact]
    public void A_warmed_up_run_and_its_measures_allocate_nothing()
    {
        var design = DesignFor(1.Seconds);
        var backlog = Commands.Backlog.Mean;
        var misses = Control.DeadlineMisses;
        var simulator = new Simulator();
        RunAndRead();

        Assert.Equal(0, AllocatedBy(RunAndRead));

        void RunAndRead()
        {
            simulator.Run(design);
            simulator.Read(Age);
            simulator.Read(backlog);
            simulator.Read(misses);
        }
    }

    [Fact]
    public void A_run_of_two_minutes_needs_no_more_memory_than_one_of_a_second()
    {
        var second = DesignFor(1.Seconds);
        var minutes = second.With(Design.RunDuration, 120.Seconds);
        var simulator = new Simulator();
        simulator.Run(second);

        // The runtime itself allocates a few bytes in the first long run of a process, so another simulator goes first.
        Run(minutes);

        Assert.Equal(0, AllocatedBy(() => simulator.Run(minutes)));
        Assert.Equal(1000, simulator.Read(Sense.Throughput), precision: 9);
    }

    private static Design DesignFor(Duration duration)
    {
        var ethernet = Switch.Named("ethernet");
        var platform = Platform.Empty.Add(ethernet).Add(Ecu, on: ethernet).Add(Right, on: ethernet);
        return Workload
            .Of(Sense, Control, Actuate)
            .On(platform)
            .With(ethernet.Model, DelayModel.Ethernet(100.Mbps, 5.Microseconds))
            .MapAll(to: Ecu)
            .Map(Actuate, to: Right)
            .With(Actuate.Process.Workers, 2)
            .With(Design.RunDuration, duration)
            .Tracking(Age.Probe);
    }

    private static long AllocatedBy(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
