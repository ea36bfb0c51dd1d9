namespace CompDse.Tests;

/// <summary>Prices, power figures, and measures across modes.</summary>
public class CostAndEnergyTests
{
    private static readonly Switch Net = Switch.Named("net").WithBandwidth(1.Gbps);
    private static readonly Mode Slow = Mode.Named("slow");
    private static readonly Mode Quick = Mode.Named("quick");
    private static readonly Design Jobs = Workload
        .Of(Busy(A, 4000), Busy(B, 1000))
        .On(Platform.Empty.Add(Net).Add(Left, on: Net).Add(Right, on: Net))
        .MapAll(to: Left);

    [Fact]
    public void A_host_is_paid_only_while_it_has_a_process()
    {
        var prices = Prices
            .Empty.PerHost(1000)
            .PerHost(400, of: Right)
            .PerCore(50)
            .PerSwitch(7, of: Left.Switch, at: 1.Gbps)
            .PerSwitch(70, of: Net, at: 10.Gbps);
        Assert.Equal(1000 + (2 * 50) + 7, Read(Jobs.With(Left.Cores, 2), prices.Total));
        Assert.Equal(1000 + 50 + 400 + 50 + 70, Read(Jobs.Map(B, Right).With(Net.Bandwidth, 10.Gbps), prices.Total));
    }

    [Fact]
    public void A_price_is_interpolated_but_never_extrapolated_or_taken_as_zero()
    {
        var prices = Prices.Empty.PerCore(100, at: 1.GHz).PerCore(500, at: 3.GHz);
        Assert.Equal(200, Read(Jobs.With(Left.Clock, 1.5.GHz), prices.Total));
        Fails("CDSE3009", () => Read(Jobs.With(Left.Clock, 4.GHz), prices.Total), "no price at 4 GHz");
        Fails("CDSE3009", () => Read(Jobs, Prices.Empty.PerHost(1, of: Right).Total), "host 'left' has no price");
        Fails("CDSE3003", () => Prices.Empty.PerHost(-1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Energy_is_each_cores_busy_and_idle_time_at_its_own_power(bool isFifo)
    {
        var mixed = Host.Named("mixed")
            .WithCores(2.GHz, 1.GHz)
            .WithScheduler(isFifo ? Scheduler.Fifo : Scheduler.Priority);
        var power = PowerDraw
            .Empty.PerHost(10.Watts)
            .PerCore(1.Watts, 5.Watts, at: 1.GHz)
            .PerCore(2.Watts, 20.Watts, at: 2.GHz);

        // For 2 s: the host, the fast core busy, and the slow one busy for 1 s.
        var expected = ((2 * 10) + (2 * 20) + 5 + 1).Joules;
        var design = On(mixed, Busy(A, 4000), Busy(B, 1000));
        Assert.Equal(expected, Read(design, power.Energy));
    }

    [Fact]
    public void A_burst_that_is_preempted_counts_once()
    {
        var latecomer = Behaviour.Of(A).Sleep(1.Seconds).Compute(1000 * Ms);
        var design = On(Left.WithScheduler(Scheduler.Priority), latecomer, Busy(B, 3000)).With(A.Priority, 1);
        var power = PowerDraw.Empty.PerCore(idle: 0.Watts, busy: 1.Watts);

        Assert.Equal(4.Joules, Read(design, power.Energy));
    }

    [Fact]
    public void A_measure_can_span_modes()
    {
        var design = On(Left, Behaviour.Of(A, Slow).Compute(8 * Ms), Behaviour.Of(A, Quick).Compute(2 * Ms));
        Measure<Duration>[] measures =
        [
            Design.Makespan.In(Slow),
            Design.Makespan.MaxOver(Quick, Slow),
            Design.Makespan.MinOver(Quick, Slow),
            Design.Makespan.SumOver(Quick, Slow),
            Design.Makespan.MeanOver((Quick, 3), (Slow, 1)),
        ];
        var experiment = Experiment.From(design);
        foreach (var measure in measures)
            experiment = experiment.Measure($"{measure}", measure);

        var point = experiment.Run().Points[0];

        Assert.Equal(
            [2, 8, 8, 2, 10, 3.5],
            measures.Prepend(Design.Makespan).Select(measure => point.Read(measure) / 1.Milliseconds)
        );
        Fails("CDSE3009", () => Design.Makespan.MaxOver());
    }

    [Fact]
    public void A_search_across_modes_serves_both()
    {
        // Each mode alone would put its one process on the fast host and be content, but the two must be apart.
        var workload = Workload.Of(
            Behaviour.Of(A, Slow).Compute(8 * Ms),
            Behaviour.Of(B, Slow),
            Behaviour.Of(A, Quick),
            Behaviour.Of(B, Quick).Compute(2 * Ms)
        );
        var design = workload.On(Jobs.Platform).MapAll(to: Left).With(Right.Clock, 2.GHz);
        var total = Design.Makespan.SumOver(workload.Modes);

        var results = Experiment.From(design).VaryMapping().KeepApart(A, B).Minimise(total).Run();

        Assert.Equal(6.Milliseconds, results.Points[0].Read(total));
    }

    private static T Read<T>(Design design, Measure<T> measure)
        where T : struct => Experiment.From(design).Measure("it", measure).Run().Points[0].Read(measure);
}
