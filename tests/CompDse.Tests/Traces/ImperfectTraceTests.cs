namespace CompDse.Tests;

/// <summary>Traces with clocks that differ, and with records that are missing or contradict each other.</summary>
public sealed class ImperfectTraceTests : IDisposable
{
    private const string MainCalls = $"{SampleCopy.Main}/execution.csv";
    private const string RtCalls = $"{SampleCopy.Rt}/execution.csv";
    private const string One = "10.0.0.1:1";
    private const string Two = "10.0.0.1:2";

    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    /// <summary>The share by which a model's makespan differs from that of the intact sample.</summary>
    private static double Change(Model model) => Math.Abs((Makespan(model.AsTraced) / Makespan(Line.AsTraced)) - 1);

    /// <summary>Cuts a row's id to two characters, which many rows share.</summary>
    private static string[] WithRecurringId(string[] row)
    {
        const int Id = 5;
        return row[Id] == "" ? row : [.. row[..Id], row[Id][..2], .. row[(Id + 1)..]];
    }

    private (string Code, long Count)[] Counted() =>
        [.. _traces.Findings.Counted.Select(found => (found.Warning.Id, found.Count))];

    [Theory]
    [InlineData(SampleCopy.Rt, 37, 50)]
    [InlineData(SampleCopy.Main, 37, 50)]
    [InlineData(SampleCopy.Rt, -37, -50)]
    [InlineData(SampleCopy.Rt, 1_700_000_000, 300)]
    [InlineData(SampleCopy.Rt, 0, 200)]
    public void A_host_on_another_clock_is_aligned_by_its_messages(string host, long seconds, int ppm)
    {
        using var sample = new SampleCopy();
        const long StartOfSample = 730_000_000_000;
        sample.EditTimes(host, time =>
        {
            var drift = (time - StartOfSample) * ppm / 1_000_000;
            return SampleCopy.Seconds(time + (seconds * 1_000_000_000) + drift);
        });
        Assert.InRange(Change(sample.Derive()), 0, 0.01);
        Assert.Equal("CDSE1016", Assert.Single(sample.Findings.Warnings).Id);
    }

    [Fact]
    public void Hosts_in_a_ring_are_aligned_although_no_two_talk_both_ways()
    {
        (string Host, int Clock)[] ring = [("x", 0), ("y", 500_000), ("z", -300_000)];
        for (var hop = 0; hop < 30; hop++)
        {
            var from = ring[hop % 3];
            var to = ring[(hop + 1) % 3];
            var start = 1_000_000 + (100 * hop);
            _traces
                .Process($"on {from.Host}", from.Host)
                .Runs(start + from.Clock, start + from.Clock + 10)
                .Sends($"m{hop}", start + from.Clock, start + from.Clock + 10);
            _traces
                .Process($"on {to.Host}", to.Host)
                .Runs(start + to.Clock + 90, start + to.Clock + 100)
                .Receives($"m{hop}", start + to.Clock + 90, start + to.Clock + 100);
        }

        Assert.InRange(new Duration(_traces.Derive().Outline.Modes[0].Duration), 2.8.Milliseconds, 3.2.Milliseconds);
    }

    [Theory]
    [InlineData(37_000_000)]
    [InlineData(-37_000_000)]
    public void A_host_that_only_receives_is_aligned_too(int clock)
    {
        _traces.Process("a", "x").Runs(50_000_000, 50_000_010).Sends("m", 50_000_000, 50_000_010);
        _traces
            .Process("b", "y")
            .Runs(50_000_020 + clock, 50_000_030 + clock)
            .Receives("m", 50_000_020 + clock, 50_000_030 + clock);
        Assert.Equal(20.Microseconds, new Duration(_traces.Derive().Outline.Modes[0].Duration));
    }

    [Fact]
    public void Traces_that_do_not_overlap_are_an_error()
    {
        _traces.Process("a").Main(0, 10).Runs(5000, 5010);
        Fails("CDSE1006", _traces.Derive, "0.005 s to 0.00501 s", "0 s to 0.00001 s");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Tracing_that_starts_and_stops_anywhere_and_drops_records_never_deadlocks(int seed)
    {
        using var sample = new SampleCopy();
        var random = new Random(seed);
        foreach (var file in new[] { MainCalls, RtCalls })
        {
            sample.EditRows(file, rows =>
            {
                var trimmed = rows[random.Next(300)..^random.Next(300)];
                var kept = trimmed.Where(_ => random.Next(100) > 2);
                return seed == 3 ? kept.Select(WithRecurringId) : kept;
            });
        }

        Assert.InRange(Change(sample.Derive()), 0, 0.25);
        Assert.Superset(
            new HashSet<string> { "CDSE1007", "CDSE1008" },
            sample.Findings.Warnings.Select(warning => warning.Id).ToHashSet()
        );
    }

    [Fact]
    public void Messages_that_lack_one_end_are_counted_and_keep_their_cycles()
    {
        _traces
            .Process("a")
            .Runs(10, 16)
            .Sends("2", 10, 12, One, Two)
            .Sends("3", 12, 14, One, Two)
            .Sends("4", 14, 16, One, Two);
        _traces.Process("b").Runs(0, 1).Runs(20, 21).Receives("1", 0, 1, One, Two).Receives("2", 20, 21, One, Two);
        Assert.Equal(["write b 40 2000", "compute 4000"], _traces.Events("a"));
        Assert.Equal(["compute 1000", "read a 40 1000"], _traces.Events("b"));
        Assert.Equal([("CDSE1008", 2), ("CDSE1008", 1)], Counted());
    }

    [Fact]
    public void With_one_recurring_id_a_receive_is_not_paired_with_a_later_send()
    {
        _traces.Process("a").Runs(10, 11).Runs(30, 31).Sends("m", 10, 11, One, Two).Sends("m", 30, 31, One, Two);
        _traces.Process("b").Runs(0, 1).Runs(20, 21).Receives("m", 0, 1, One, Two).Receives("m", 20, 21, One, Two);
        Assert.Equal(["compute 1000", "read a 40 1000"], _traces.Events("b"));
    }

    [Fact]
    public void A_call_that_lacks_a_record_still_carries_its_message()
    {
        _traces.Process("a").Runs(0, 5).Record(2, "start", "send,m,40,,,");
        _traces.Process("b").Runs(8, 9).Record(9, "end", "receive,m,40,,,").Record(9, "start", "receive,,,,,");
        Assert.Equal(["compute 1000", "read a 40 0"], _traces.Events("b"));
        Assert.Equal([("CDSE1007", 3)], Counted());
    }

    [Fact]
    public void Messages_that_wait_for_each_other_lose_one_and_not_the_model()
    {
        _traces.Process("a").Runs(0, 9).Main(0, 9).Receives("x", 5, 5).Sends("y", 5, 5);
        _traces.Process("b").Runs(0, 9, core: 1).Receives("y", 5, 5).Sends("x", 5, 5);
        var design = _traces.Derive().AsTraced;
        Assert.Equal((9.Microseconds, 1), (Makespan(design), design.Workload.Channels.Count));
        Assert.Contains("would deadlock", _traces.Warnings.Single().Message);
    }

    [Fact]
    public void A_receive_that_waits_while_its_process_sends_is_read_afterwards()
    {
        _traces.Process("a").Runs(0, 0).Runs(2, 3).Runs(9, 10).Receives("reply", 0, 10).Sends("request", 2, 3);
        _traces.Process("b").Runs(4, 7).Receives("request", 4, 5).Sends("reply", 6, 7);
        Assert.Equal(["write b 40 1000", "compute 1000", "read b 40 0"], _traces.Events("a"));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void Cancelled_and_rearmed_timers_are_left_out()
    {
        // The watchdog is fed twice before it fires, and the timeout never does.
        _traces
            .Process("a")
            .Runs(0, 0)
            .Runs(90, 90)
            .Sets("dog", 0, 50)
            .Sets("timeout", 1, 500)
            .Sets("dog", 20, 50)
            .Sets("dog", 40, 50)
            .Handles("dog", 90);
        Assert.Equal(["timer 0 50us", "handler 0"], _traces.Events("a"));
        Assert.Equal([("CDSE1009", 3)], Counted());
    }

    [Fact]
    public void A_timer_set_anew_for_a_shorter_time_has_that_time()
    {
        _traces.Process("a").Runs(0, 1).Runs(2, 3).Main(0, 3).Sets("t", 0, 10).Sets("t", 1, 1).Handles("t", 2);
        Assert.Equal(3.Microseconds, Makespan(_traces.Derive().AsTraced));
    }

    [Fact]
    public void A_handler_without_its_trigger_or_before_its_time_is_reported()
    {
        _traces.Process("a").Runs(0, 9).Handles("old", 0).Sets("t", 1, 500).Handles("t", 9);
        _traces.Derive();
        var causes = _traces.Warnings.Select(warning => warning.Message.Split('.')[0]);
        Assert.Collection(
            causes,
            cause => Assert.EndsWith("before it is due", cause),
            cause => Assert.EndsWith("was not set", cause)
        );
    }

    [Fact]
    public void A_timer_may_be_recorded_at_its_end_alone()
    {
        _traces
            .Process("a")
            .Runs(0, 0)
            .Runs(5, 5)
            .Record(0, "end", "trigger,t,,0.000005,,")
            .Record(5, "end", "handler,t,,,,");
        Assert.Equal(["timer 0 5us", "handler 0"], _traces.Events("a"));
    }

    [Fact]
    public void The_same_software_on_two_hosts_keeps_its_loopback_messages_apart()
    {
        _traces.Process("pa", "x").Runs(0, 1).Sends("1", 0, 1, "127.0.0.1:1", "127.0.0.1:2");
        _traces.Process("pb", "y").Runs(2, 3).Sends("1", 2, 3, "127.0.0.1:1", "127.0.0.1:2");
        _traces.Process("cb", "y").Runs(4, 5).Receives("1", 4, 5, "127.0.0.1:1", "127.0.0.1:2");
        _traces.Process("ca", "x").Runs(6, 7).Receives("1", 6, 7, "127.0.0.1:1", "127.0.0.1:2");
        Assert.Equal(
            ["pa -> ca", "pb -> cb"],
            _traces.Derive().AsTraced.Workload.Channels.Select(channel => channel.ToString())
        );
    }

    [Fact]
    public void A_request_and_its_reply_without_addresses_belong_to_the_environment()
    {
        _traces.Process("a").Runs(0, 1).Runs(5, 6).Sends("1", 0, 1).Receives("1", 5, 6);
        Assert.Equal(["write untraced 40 1000", "read untraced 40 1000 4us"], _traces.Events("a"));
    }

    [Fact]
    public void An_execution_trace_that_ends_long_before_its_processes_is_reported()
    {
        using var sample = new SampleCopy();
        sample.EditRows(RtCalls, rows => rows[..5000]);
        sample.Derive();
        Assert.Contains(sample.Findings.Warnings, warning =>
            warning.Message.Contains("If the file was cut off") && warning.Location.File.Contains("rt")
        );
    }
}
