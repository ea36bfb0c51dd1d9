namespace CompDse.Tests;

public class MessageTests
{
    private static readonly Switch Lan = Switch.Named("lan").WithDelay(2.Milliseconds);
    private static readonly Switch Far = Switch.Named("far").WithDelay(3.Milliseconds);
    private static readonly Workload OneMessage = Workload.Of(
        Behaviour.Of(A).Write(B, 125.KB, Ms),
        Behaviour.Of(B).Read(A, Ms)
    );

    private static Design Across(Platform platform, Workload workload = null) =>
        (workload ?? OneMessage).On(platform).Map(A, Left).Map(B, Right);

    private static Platform Star(Switch hub) => Platform.Empty.Add(hub).Add(Left, on: hub).Add(Right, on: hub);

    [Fact]
    public void A_bandwidth_that_is_unknown_adds_no_delay() => AssertEnds(Across(Star(Lan)), 1, 4);

    [Fact]
    public void A_switch_adds_the_transmission_time() => AssertEnds(Across(Star(Lan.WithBandwidth(100.Mbps))), 1, 14);

    [Fact]
    public void A_message_within_a_host_takes_the_local_delay_alone() =>
        AssertEnds(Across(Star(Lan)).Map(B, Left).With(Left.LocalDelay, 0.5.Milliseconds), 1, 2.5);

    [Fact]
    public void Every_switch_and_link_on_the_route_adds_its_delay()
    {
        var switches = Platform.Empty.Add(Lan).Add(Far).Link(Lan, Far, 4.Milliseconds);
        AssertEnds(Across(switches.Add(Left, on: Lan).Add(Right, on: Far)), 1, 11);
    }

    [Fact]
    public void The_route_has_the_fewest_switches()
    {
        var detour = Switch.Named("a detour");
        var platform = Platform
            .Empty.Add(Lan)
            .Add(detour, on: Lan)
            .Add(Far, on: detour)
            .Link(Lan, Far)
            .Add(Left, on: Lan)
            .Add(Right, on: Far);
        AssertEnds(Across(platform.Link(Lan, detour, 50.Milliseconds)), 1, 7);
    }

    [Fact]
    public void A_small_message_does_not_overtake_a_large_one()
    {
        var workload = Workload.Of(Behaviour.Of(A).Write(B, 125.KB).Write(B), Behaviour.Of(B).Read(A, Ms).Read(A, Ms));
        AssertEnds(Across(Star(Lan.WithBandwidth(100.Mbps)), workload), 0, 14);
    }

    [Fact]
    public void A_message_that_nobody_reads_does_not_count_towards_the_makespan()
    {
        var workload = Workload.Of(Behaviour.Of(A).Write(B, cycles: Ms), Behaviour.Of(B));
        Assert.Equal(1.Milliseconds, Makespan(Across(Star(Lan), workload)));
    }

    [Fact]
    public void A_timer_runs_while_its_process_works()
    {
        var a = Behaviour.Of(A).SetTimer("t", 5.Milliseconds).Compute(2 * Ms).WaitForTimer("t").Compute(Ms);
        AssertEnds(On(Left, a), 6);
    }

    [Fact]
    public void A_timer_that_is_overdue_costs_no_turn()
    {
        var a = Behaviour.Of(A).SetTimer("t", 1.Milliseconds).Compute(2 * Ms).WaitForTimer("t").Compute(Ms);
        AssertEnds(On(Left, a, Behaviour.Of(B).Compute(Ms)), 3, 4);
    }

    [Fact]
    public void Setting_a_timer_again_starts_it_anew()
    {
        var setTwice = Behaviour.Of(A).SetTimer("t", 9.Milliseconds).Compute(Ms).SetTimer("t", 2.Milliseconds);
        AssertEnds(On(Left, setTwice.WaitForTimer("t")), 3);
    }

    [Fact]
    public void A_reply_follows_the_last_write_to_its_endpoint()
    {
        var a = Behaviour
            .Of(A)
            .Write(Stage, cycles: Ms)
            .Write(Stage, cycles: Ms)
            .Write(Endpoint.Named("other"), cycles: Ms)
            .Read(Stage, after: 10.Milliseconds);
        AssertEnds(On(Left, a), 12);
    }

    [Fact]
    public void With_no_write_before_it_a_message_from_the_environment_arrives_at_its_own_time() =>
        AssertEnds(On(Left, Behaviour.Of(A).Compute(3 * Ms).Read(Stage, after: 10.Milliseconds, Ms)), 11);

    [Fact]
    public void The_delays_of_one_endpoint_or_of_all_can_be_scaled()
    {
        var robot = Endpoint.Named("robot");
        var design = On(
            Left,
            Behaviour.Of(A).Write(Stage).Read(Stage, 10.Milliseconds).Write(robot).Read(robot, 4.Milliseconds)
        );
        AssertEnds(design.With(Stage.Delays, 50.Percent), 9);
        AssertEnds(design.With(Design.EnvironmentDelays, 50.Percent), 7);
    }

    [Fact]
    public void Hosts_do_not_forward()
    {
        var gateway = Host.Named("gateway").WithCores(1, 1.GHz);
        var platform = Platform
            .Empty.Add(Lan)
            .Add(Far)
            .Add(Left, on: Lan)
            .Add(Right, on: Far)
            .Add(gateway, on: Lan)
            .Link(gateway, Far);
        Fails("CDSE3005", () => Makespan(Across(platform)), "'a -> b'", "'left'", "'right'");
    }
}
