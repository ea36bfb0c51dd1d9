namespace CompDse.Tests;

public class MeasureTests
{
    private static readonly Channel In = Channel.Between(A, B);
    private static readonly Channel Out = Channel.Between(B, Stage);

    // a sends at 1, 2 and 3 ms. They arrive 2 ms later, and b passes them on at 7, 11 and 15 ms.
    private static Simulator Pipeline()
    {
        var lan = Switch.Named("lan").WithDelay(2.Milliseconds);
        var workload = Workload.Of(
            Behaviour.Of(A).Repeat(3, item => item.Write(B, cycles: Ms)).Write(Stage),
            Behaviour.Of(B).Repeat(3, item => item.Read(A).Compute(4 * Ms).Write(Stage))
        );
        var platform = Platform.Empty.Add(lan).Add(Left.WithCores(2, 1.GHz), on: lan).Add(Right, on: lan);

        var simulator = new Simulator();
        simulator.Run(workload.On(platform).Map(A, Left).Map(B, Right));
        return simulator;
    }

    [Fact]
    public void The_mean_interval_is_between_departures()
    {
        Assert.Equal(1.Milliseconds, Pipeline().Read(In.MeanInterval));
        Assert.Equal(4.Milliseconds, Pipeline().Read(Out.MeanInterval));
    }

    [Fact]
    public void Latency_runs_from_a_departure_to_the_matching_arrival()
    {
        Assert.Equal(9.Milliseconds, Pipeline().Read(In.MeanLatencyTo(Out)));
        Assert.Equal(12.Milliseconds, Pipeline().Read(In.MaxLatencyTo(Out)));
        Assert.Equal(2.Milliseconds, Pipeline().Read(In.MeanLatencyTo(In)));
    }

    [Fact]
    public void Utilisation_is_averaged_over_the_cores()
    {
        Assert.Equal(10.Percent, Pipeline().Read(Left.Utilisation));
        Assert.Equal(80.Percent, Pipeline().Read(Right.Utilisation));
    }

    [Fact]
    public void An_interval_needs_two_messages() =>
        Fails("CDSE3009", () => Pipeline().Read(Channel.Between(A, Stage).MeanInterval), "has 1");

    [Fact]
    public void A_latency_needs_equal_numbers_of_messages() =>
        Fails("CDSE3009", () => Pipeline().Read(In.MeanLatencyTo(Channel.Between(A, Stage))), "has 3", "has 1");

    [Fact]
    public void A_latency_against_the_flow_is_refused() =>
        Fails("CDSE3009", () => Pipeline().Read(Out.MeanLatencyTo(In)), "Swap");

    [Fact]
    public void An_unknown_channel_names_the_nearest() =>
        Fails(
            "CDSE3001",
            () => Pipeline().Read(Channel.Between(B, Endpoint.Named("stages")).MeanInterval),
            "'b -> stage'"
        );
}
