namespace CompDse.Tests;

public class FifoKernelTests
{
    [Fact]
    public void It_gives_every_time_that_the_general_kernel_gives()
    {
        var special = new Simulator();
        var general = new Simulator { MaySpecialise = false };
        foreach (var experiment in Enumerable.Range(0, 100).Select(RandomExperiment.Create))
        {
            foreach (var design in Enumerable.Range(0, experiment.PointCount).Select(experiment.DesignAt).Select(Plain))
            {
                Assert.Equal(general.Run(design), special.Run(design));
                Assert.Equal((true, false), (special.HasSpecialised, general.HasSpecialised));
                Assert.Equal(Times(general, design), Times(special, design));
            }
        }
    }

    [Fact]
    public void A_tournament_gives_the_earliest_seat_by_time_and_then_ticket()
    {
        var random = new Random(1);
        var seats = Enumerable.Repeat(Tournament.Vacant, 37).ToArray();
        var tournament = new Tournament(new Moment[Tournament.LengthFor(seats.Length)], seats.Length);
        for (var round = 0; round < 2000; round++)
        {
            var seat = random.Next(seats.Length);
            seats[seat] =
                random.Next(4) == 0
                    ? Tournament.Vacant
                    : new(random.Next(3) * (long.MaxValue / 3), (ulong)random.NextInt64());
            tournament.Set(seat, seats[seat]);
            Assert.Equal(seats.MinBy(moment => (moment.Time, moment.Ticket)), tournament.First);
        }
    }

    // Keeps the cores, overheads and work, and one switch.
    private static Design Plain(Design design)
    {
        var hub = Switch.Named("hub").WithDelay(design.Platform.SwitchSpecs[0].Delay);
        hub = design.Platform.SwitchSpecs[0].Bandwidth is { } bandwidth ? hub.WithBandwidth(bandwidth) : hub;
        var plain = design.Platform.Switches.Aggregate(design, (next, old) => next.Remove(old)).Add(hub);
        plain = plain.Platform.Hosts.Aggregate(plain, (next, host) =>
            next.Link(host, plain.Platform.Switch("hub"))
                .With(host.Scheduler, Scheduler.Fifo)
                .With(host.WakeLatency, new(host.Spec.Scheduler.Spec.WakeLatency))
                .With(host.TimerLatency, new(host.Spec.Scheduler.Spec.TimerLatency))
        );
        return plain.Workload.Processes.Aggregate(plain, (next, process) =>
            next.With(process.Affinity, CoreSet.Any).With(process.Order, ReadOrder.Traced)
        );
    }

    private static long[] Times(Simulator simulator, Design design) =>
        [
            .. simulator
                .Entities.ToArray()
                .SelectMany(process => new[] { process.SliceEnd, process.Busy, process.Waited }),
            .. Enumerable.Range(0, design.Workload.Channels.Count).SelectMany(simulator.Departures),
        ];
}
