namespace CompDse.Tests;

/// <summary>
/// A timer of 10 ms is set at 1 ms and handled at 11 ms. The model waits for it only if the handler's <c>when</c>
/// holds.
/// </summary>
public sealed class TracePointConditionTests : IDisposable
{
    private const string Events = """
        event { name = "app:arm"; id = 0; };
        event {
            name = "app:fire"; id = 1;
            fields := struct {
                integer { size = 64; base = 16; } _timer; integer { size = 32; signed = true; } _result; u8 _isLate;
                enum : u8 { idle, busy } _mode; floating_point { exp_dig = 8; mant_dig = 24; } _gain; string _room; u8 _peer[4];
            };
        };
        """;

    private const string Arm =
        """ "app:arm": {"class": "trigger", "location": "instant", "id": "t", "duration_ms": 10} """;

    private readonly TraceFolder _traces = new();

    public TracePointConditionTests() => WriteHost("h", timer: 0xa0);

    private IEnumerable<string> Skipped =>
        _traces.Warnings.Where(warning => warning.Id == "CDSE1023").Select(warning => warning.Message);

    public void Dispose() => _traces.Dispose();

    [Theory]
    [InlineData(""" "timer": "0xA0" """)]
    [InlineData(""" "timer": "0X00a0" """)]
    [InlineData(""" "timer": "0b10100000" """)]
    [InlineData(""" "timer": 160.0 """)]
    [InlineData(""" "timer": 1.6e2 """)]
    [InlineData(""" "timer": ["0x10", 160] """)]
    [InlineData(""" "result": -1 """)]
    [InlineData(""" "result": "0xFFFFFFFF" """)]
    [InlineData(""" "isLate": true """)]
    [InlineData(""" "mode": "busy" """)]
    [InlineData(""" "mode": "0x1" """)]
    [InlineData(""" "gain": 0.1 """)]
    [InlineData(""" "room": "Ku\u0308che" """)]
    [InlineData(""" "peer": "0x0A000009" """)]
    [InlineData(""" "peer:ipv4": "10.0.0.9" """)]
    public void A_value_holds_however_it_is_spelt(string condition)
    {
        DescribeHandler(condition);
        Assert.Equal(10.Milliseconds, Makespan(_traces.Derive().AsTraced));
        Assert.Empty(Skipped);
    }

    [Theory]
    [InlineData(""" "timer": "0xA1" """)]
    [InlineData(""" "timer": 160.5 """)]
    [InlineData(""" "timer": "160 ms" """)]
    [InlineData(""" "isLate": 257 """)]
    [InlineData(""" "isLate": false """)]
    [InlineData(""" "mode": "idle" """)]
    public void Another_value_leaves_an_event_and_an_entry_unmatched(string condition)
    {
        DescribeHandler(condition);
        _traces.Derive();
        Assert.Collection(
            Skipped,
            message =>
                Assert.StartsWith(
                    "1 event was skipped, as no \"when\" in tracepoints.json holds for 'app:fire' at 0.011 s",
                    message
                ),
            message => Assert.Matches("^the entry of 'app:fire' with .* matches no event", message)
        );
    }

    [Theory]
    [InlineData("a")]
    [InlineData("z")]
    public void An_entry_that_matches_on_another_host_is_not_reported(string otherHost)
    {
        WriteHost(otherHost, timer: 0xa1);
        DescribeHandler(""" "timer": "0xA1" """);
        _traces.Derive();
        Assert.Contains("with timer = 160", Assert.Single(Skipped));
    }

    [Fact]
    public void A_misspelt_event_is_reported_from_both_sides()
    {
        Describe(""" "app:fier": {"class": "handler", "location": "instant", "id": "t"} """);
        _traces.Derive();
        Assert.Collection(
            Skipped,
            message =>
                Assert.StartsWith("1 event was skipped, as tracepoints.json has no entry for app:fire.", message),
            message =>
                Assert.Equal(
                    "the entry of 'app:fier' matches no event. The nearest name in the trace is 'app:fire'.",
                    message
                )
        );
    }

    [Fact]
    public void An_empty_list_says_that_an_event_does_not_matter()
    {
        Describe(""" "app:fire": [] """);
        _traces.Derive();
        Assert.Empty(Skipped);
    }

    [Fact]
    public void A_condition_without_a_value_is_refused()
    {
        DescribeHandler(""" "timer": null """);
        Fails("CDSE1005", _traces.Derive, "'timer'");
    }

    [Fact]
    public void Text_is_not_taken_for_the_bits_of_an_address()
    {
        DescribeHandler(""" "room:ipv4": "10.0.0.9" """);
        Fails("CDSE1003", _traces.Derive, "'room'", "32 bits");
    }

    private void DescribeHandler(string condition) =>
        Describe(
            $$""" "app:fire": {"when": { {{condition}} }, "class": "handler", "location": "instant", "id": "t"} """
        );

    private void Describe(string entry) =>
        _traces.Scratch.Write("traces/tracepoints.json", $$"""{"events": { {{Arm}}, {{entry}} } }""");

    private void WriteHost(string host, long timer)
    {
        _traces.Process("node", host).Runs(1000, 1000).Runs(11_000, 11_000);

        const int Result = -1;
        const byte IsLate = 1;
        const byte Busy = 1;
        const int Peer = 0x0900000a;
        var gain = BitConverter.SingleToInt32Bits(0.1f);
        new CtfWriter(_traces.Scratch[$"traces/m/{host}/ust"], Events)
            .Event(0, 1_000_000, 0, "node", 7)
            .Event(0, 11_000_000, 1, "node", 7, timer, Result, IsLate, Busy, gain, "K\u00fcche", Peer)
            .Save();
    }
}
