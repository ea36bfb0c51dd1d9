namespace CompDse.Tests;

/// <summary>The cores, switches and delays that traces give. Times are microseconds.</summary>
public sealed class PlatformDerivationTests : IDisposable
{
    private readonly TraceFolder _traces = new();
    private int _messages;

    private Platform Platform => _traces.Derive().AsTraced.Platform;

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void A_host_has_the_cores_that_its_status_trace_shows_at_their_mean_frequencies()
    {
        _traces.Process("a").Main(0, 40).Runs(0, 30, core: 2).Runs(30, 40, core: 2, hertz: "3000000000");
        _traces.Process("an untraced daemon").Runs(0, 1, core: 5, hertz: "2000000000");
        Assert.Equal([2.GHz, 1.5.GHz], Platform.HostSpecs.Single().Cores.ToArray());
    }

    [Fact]
    public void The_host_file_overrides_cores_and_supplies_the_frequency()
    {
        _traces.Process("a").Main(0, 10).Runs(0, 10, hertz: "");
        _traces.Scratch.Write("traces/m/h/host.json", """{"frequency": "2.5 GHz", "cores": 3}""");
        Assert.Equal([2.5.GHz, 2.5.GHz, 2.5.GHz], Platform.HostSpecs.Single().Cores.ToArray());
        Assert.Equal(["compute 25000"], _traces.Events("a"));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void A_frequency_that_nothing_gives_is_assumed_aloud()
    {
        _traces.Process("a").Main(0, 10).Runs(0, 10, hertz: "");
        Assert.Equal(10.Microseconds, Makespan(_traces.Derive().AsTraced));
        Assert.Contains("1 GHz was assumed", _traces.Warnings.Single().Message);
    }

    [Fact]
    public void The_congestion_delay_is_the_trimmed_mean()
    {
        foreach (var delay in new[] { 1, 10, 10, 10, 10, 20, 20, 20, 20, 900 })
            Message(delay);
        Assert.Equal(
            ("10.0.0.0/24", 15.Microseconds),
            (Platform.SwitchSpecs.Single().Name, Platform.SwitchSpecs.Single().Delay)
        );
    }

    [Fact]
    public void Neither_the_run_queue_nor_a_busy_reader_counts_as_delay()
    {
        _traces
            .Process("a", "x")
            .Runs(0, 2)
            .Runs(100, 102)
            .Sends("1", 0, 2, "10.0.0.1:1", "10.0.0.2:1")
            .Sends("2", 100, 102, "10.0.0.1:1", "10.0.0.2:1");
        _traces
            .Process("b", "y")
            .Waits(9, 50)
            .Runs(50, 700)
            .Receives("1", 50, 51, "10.0.0.1:1", "10.0.0.2:1")
            .Receives("2", 699, 700, "10.0.0.1:1", "10.0.0.2:1");
        Assert.Equal(7.Microseconds, Platform.SwitchSpecs.Single().Delay);
    }

    [Fact]
    public void The_delay_holds_for_a_preempted_sender_and_a_wait_inside_the_receive()
    {
        // It leaves at 10 + 3 us, although the send ends at 90. It is taken at 22 - 2 us, since the receive ran for 2
        // us in all.
        _traces
            .Process("a", "x")
            .Runs(10, 13)
            .Waits(13, 90)
            .Runs(90, 90)
            .Sends("1", 10, 90, "10.0.0.1:1", "10.0.0.2:1");
        _traces.Process("b", "y").Runs(0, 1).Runs(21, 22).Receives("1", 0, 22, "10.0.0.1:1", "10.0.0.2:1");
        Assert.Equal(7.Microseconds, Platform.SwitchSpecs.Single().Delay);
    }

    [Fact]
    public void Messages_within_a_host_get_a_delay_of_their_own()
    {
        Message(30);
        Message(4, "10.0.0.1", toHost: "x");
        Assert.Equal(
            (4.Microseconds, 30.Microseconds),
            (Platform.HostSpecs[0].LocalDelay, Platform.SwitchSpecs.Single().Delay)
        );
    }

    [Fact]
    public void Each_subnet_gets_a_switch_and_a_channel_keeps_the_one_that_carried_it()
    {
        Message(5, "10.0.0.2");
        Message(40, "10.0.7.2", from: "10.0.7.1");
        var design = _traces.Derive().AsTraced;
        var simulator = new Simulator();
        simulator.Run(design);
        Assert.Equal(
            ["10.0.0.0/24", "10.0.7.0/24"],
            design.Platform.Switches.Select(networkSwitch => networkSwitch.Name)
        );
        Assert.Equal(
            [5.Microseconds, 40.Microseconds],
            design.Workload.Channels.Select(channel => simulator.Read(channel.MeanLatencyTo(channel)))
        );
    }

    [Fact]
    public void Traffic_between_subnets_links_their_switches()
    {
        Message(5);
        Message(40, "10.0.7.2", toHost: "z");
        Assert.Equal(new("10.0.0.0/24", "10.0.7.0/24", 35.Microseconds), Platform.Topology.Trunks.Single());
    }

    [Fact]
    public void A_prefix_length_in_a_host_file_joins_subnets()
    {
        Message(40, "10.0.7.2");
        _traces.Scratch.Write("traces/m/x/host.json", """{"addresses": ["10.0.0.1/16"]}""");
        Assert.Equal("10.0.0.0/16", Platform.Switches.Single().Name);
    }

    [Fact]
    public void The_loopback_address_joins_no_hosts()
    {
        Message(4, "127.0.0.1", from: "127.0.0.1", toHost: "x");
        Assert.Empty(Platform.Switches);
    }

    [Fact]
    public void Hosts_whose_messages_have_no_addresses_share_one_switch()
    {
        _traces.Process("a", "x").Runs(0, 2).Sends("1", 0, 2);
        _traces.Process("b", "y").Runs(9, 10).Receives("1", 9, 10);
        Assert.Equal(10.Microseconds, Makespan(_traces.Derive().AsTraced));
    }

    [Fact]
    public void A_clock_offset_is_added_to_the_times_of_its_host()
    {
        Message(5_000_007);
        _traces.Scratch.Write("traces/m/y/host.json", """{"clock_offset": -5}""");
        Assert.Equal(7.Microseconds, Platform.SwitchSpecs.Single().Delay);
    }

    // Adds one message to a reader that is blocked. The messages to one address share their processes.
    private void Message(int delay, string to = "10.0.0.2", string from = "10.0.0.1", string toHost = "y")
    {
        var id = $"m{_messages}";
        var start = 1000 * _messages;
        _messages++;
        _traces.Process($"from {from}", "x").Runs(start, start + 1).Sends(id, start, start + 1, $"{from}:1", $"{to}:2");
        _traces
            .Process($"to {to}", toHost)
            .Runs(start + 1 + delay, start + 2 + delay)
            .Receives(id, start + 1 + delay, start + 2 + delay, $"{from}:1", $"{to}:2");
    }
}
