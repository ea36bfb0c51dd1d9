namespace CompDse.Tests;

public sealed class OneToManyTests : IDisposable
{
    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void Both_subscribers_gain_from_a_faster_publisher()
    {
        // At twice the clock, the publisher needs 50 ms, the message 1 ms, and the slower subscriber 25 ms.
        _traces.Process("pub").Runs(0, 100_000).Main(0, 0).Sends("m1", 100_000, 100_000);
        _traces.Process("subA").Runs(101_000, 111_000, core: 1).Receives("m1", 101_000, 101_000).Main(111_000, 111_000);
        _traces.Process("subB").Runs(101_000, 151_000, core: 2).Receives("m1", 101_000, 101_000).Main(151_000, 151_000);

        var design = _traces.Derive().AsTraced;

        Assert.Equal(76.Milliseconds, Makespan(design.With(Host.Named("h").Clock, 200.Percent)));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void Only_the_first_write_of_a_message_has_its_cycles()
    {
        _traces.Process("pub").Runs(0, 3).Sends("m", 0, 3);
        Receives("b", "m", 10);
        Receives("a", "m", 12);
        Receives("c", "m", 14);
        Assert.Equal(["write a 40 3000", "write b 40 0", "write c 40 0"], _traces.Events("pub").Order());
        Assert.EndsWith("3000", _traces.Events("pub")[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_subscriber_that_misses_messages_gets_the_others_from_their_own_sends(bool idsRecur)
    {
        for (var message = 0; message < 8; message++)
        {
            var id = idsRecur ? "topic" : $"m{message}";
            _traces
                .Process("pub")
                .Runs(100 * message, (100 * message) + 1)
                .Sends(id, 100 * message, (100 * message) + 1);
            Receives("all", id, (100 * message) + 10);
            if (message is 2 or 5)
                Receives("some", id, (100 * message) + 20);
        }

        Assert.Equal([201.Microseconds, 501.Microseconds], Departures("pub", "some"));
        Assert.Equal(8, Departures("pub", "all").Count);
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void A_subscriber_with_a_backlog_gets_every_message_in_order()
    {
        for (var message = 0; message < 3; message++)
        {
            _traces
                .Process("pub")
                .Runs(100 * message, (100 * message) + 1)
                .Sends("t", 100 * message, (100 * message) + 1);
            Receives("prompt", "t", (100 * message) + 10);
            Receives("late", "t", 500 + (10 * message));
        }

        Assert.Equal([1.Microseconds, 101.Microseconds, 201.Microseconds], Departures("pub", "late"));
    }

    [Fact]
    public void A_multicast_reaches_each_host_over_the_network()
    {
        const string Source = "10.0.0.1:4000";
        const string Group = "239.1.1.1:7400";
        for (var message = 0; message < 3; message++)
        {
            var at = 1000 * message;
            _traces
                .Process("pub", "x")
                .Runs(Math.Max(0, at - 998), at + 2)
                .Sends($"m{message}", at, at + 2, Source, Group);
            _traces
                .Process("near", "y")
                .Runs(at + 52, at + 53)
                .Receives($"m{message}", at + 52, at + 53, Source, "10.0.0.2:7400");
            _traces.Process("far", "z").Runs(at + 52, at + 53).Receives($"m{message}", at + 52, at + 53, Source, Group);
        }

        var design = _traces.Derive().AsTraced;

        Assert.Equal(["pub -> far", "pub -> near"], design.Workload.Channels.Select(channel => $"{channel}"));
        Assert.Equal(2053.Microseconds, Makespan(design));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void Workers_that_share_one_id_get_no_copies_though_one_message_predates_the_trace()
    {
        for (var message = 0; message < 8; message++)
        {
            _traces
                .Process("pub")
                .Runs(100 * message, (100 * message) + 1)
                .Sends("job", 100 * message, (100 * message) + 1);
            Receives(message % 2 == 0 ? "even" : "odd", "job", (100 * message) + 10);
        }

        Receives("odd", "job", 5);
        Assert.Equal(8, _traces.Events("pub").Count(line => line.StartsWith("write", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_id_that_is_used_again_for_another_receiver_is_no_copy()
    {
        _traces.Process("pub").Runs(0, 1).Sends("7", 0, 1).Runs(100, 101).Sends("7", 100, 101);
        Receives("first", "7", 10);
        Receives("second", "7", 110);
        Assert.Equal(["write first 40 1000", "write second 40 1000"], _traces.Events("pub"));
    }

    [Fact]
    public void A_message_for_another_port_is_no_copy()
    {
        _traces.Process("pub").Runs(0, 1).Sends("7", 0, 1, "10.0.0.1:1", "10.0.0.1:2");
        _traces.Process("meant").Runs(10, 11).Receives("7", 10, 11, "10.0.0.1:1", "10.0.0.1:2");
        _traces.Process("other").Runs(20, 21).Receives("7", 20, 21, "10.0.0.1:1", "10.0.0.1:3");
        Assert.Equal(["write meant 40 1000"], _traces.Events("pub"));
    }

    [Fact]
    public void Copies_leave_the_senders_other_messages_and_streams_paired()
    {
        _traces.Process("pub").Runs(0, 3).Sends("m", 0, 1).Writes("pipe", 9, 1, 2).Sends("n", 2, 3);
        Receives("a", "m", 10).Runs(20, 21).Reads("pipe", 9, 20, 21);
        Receives("b", "m", 12);
        Receives("b", "n", 30);
        Assert.Equal(["write a 40 1000", "write b 40 0", "write a 9 1000", "write b 40 1000"], _traces.Events("pub"));
    }

    private TraceFolder.Writer Receives(string process, string id, decimal at) =>
        _traces.Process(process).Runs(at, at + 1).Receives(id, at, at + 1);

    private List<Duration> Departures(string source, string target)
    {
        var workload = _traces.Derive().AsTraced.Workload;
        var channel = workload.IndexOf(Channel.Between(Process.Named(source), Process.Named(target)));
        return [.. workload.Trace!.MessageTimes(0)[channel].Select(time => new Duration(time))];
    }
}
