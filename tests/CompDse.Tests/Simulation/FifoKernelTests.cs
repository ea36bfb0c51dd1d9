namespace CompDse.Tests;

public class FifoKernelTests
{
    [Fact]
    public void It_gives_every_time_that_the_general_kernel_gives()
    {
        var fast = new Simulator();
        var general = new Simulator { MayUseFifoKernel = false };
        foreach (var experiment in Enumerable.Range(0, 100).Select(RandomExperiment.Create))
        {
            for (var point = 0; point < experiment.PointCount; point++)
            {
                var design = SimplifyForFifoKernel(experiment.DesignAt(point));

                Assert.Equal(general.Run(design), fast.Run(design));
                Assert.True(fast.UsedFifoKernel);
                Assert.False(general.UsedFifoKernel);
                Assert.Equal(AllTimes(general, design), AllTimes(fast, design));
            }
        }
    }

    [Fact]
    public void A_tournament_gives_the_earliest_slot_by_time_and_then_sequence_number()
    {
        var random = new Random(1);
        var slots = Enumerable.Repeat(Moment.Never, 37).ToArray();
        var tournament = new Tournament(new Moment[Tournament.LengthFor(slots.Length)], slots.Length);
        for (var round = 0; round < 2000; round++)
        {
            var slot = random.Next(slots.Length);
            slots[slot] = random.Next(4) == 0 ? Moment.Never : DrawMoment();

            tournament.Set(slot, slots[slot]);

            Assert.Equal(slots.MinBy(moment => (moment.Time, moment.SequenceNumber)), tournament.First);
        }

        // There are only three times, far apart, so that both ties and large differences are common.
        Moment DrawMoment() => new(random.Next(3) * (long.MaxValue / 3), (ulong)random.NextInt64());
    }

    /// <summary>Keeps a design's cores, overheads and work, and puts all its hosts on one switch under fifo.</summary>
    private static Design SimplifyForFifoKernel(Design design)
    {
        var firstSwitch = design.Platform.SwitchSpecs[0];
        var hub = Switch.Named("hub").WithDelay(firstSwitch.Delay);
        if (firstSwitch.Bandwidth is { } bandwidth)
            hub = hub.WithBandwidth(bandwidth);

        var simple = design;
        foreach (var oldSwitch in design.Platform.Switches)
            simple = simple.Remove(oldSwitch);
        simple = simple.Add(hub);

        foreach (var host in simple.Platform.Hosts)
        {
            var oldScheduler = host.Spec.Scheduler.Spec;
            simple = simple
                .Link(host, simple.Platform.Switch("hub"))
                .With(host.Scheduler, Scheduler.Fifo)
                .With(host.WakeLatency, new(oldScheduler.WakeLatency))
                .With(host.TimerLatency, new(oldScheduler.TimerLatency));
        }

        foreach (var process in simple.Workload.Processes)
            simple = simple.With(process.Affinity, CoreSet.Any).With(process.Order, ReadOrder.Traced);
        return simple;
    }

    private static List<long> AllTimes(Simulator simulator, Design design)
    {
        var times = new List<long>();
        foreach (var process in simulator.Entities)
            times.AddRange(process.SliceEnd, process.Busy, process.Waited);
        for (var channel = 0; channel < design.Workload.Channels.Count; channel++)
            times.AddRange(simulator.Departures(channel));
        return times;
    }
}
