namespace CompDse.Tests;

/// <summary>Each overhead comes only from samples that can show it.</summary>
public sealed class OverheadDerivationTests : IDisposable
{
    private const int Rounds = 50;
    private const int Period = 100_000;

    private readonly TraceFolder _traces = new();

    private HostEntry Host => _traces.Derive().Outline.Hosts[0];

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void A_recording_of_a_busy_machine_gets_no_slower_with_more_cores()
    {
        var traced = Derive(Repository.At("tests/traces/busy-machine")).AsTraced;
        var seconds = Array.ConvertAll([2, 4, 16], cores =>
            Makespan(traced.With(RecordingFolder.Main.Cores, cores)).TotalSeconds
        );
        Assert.Equal(seconds.OrderDescending(), seconds);
        Assert.InRange(seconds[1], 0.9, 1.1);
    }

    [Fact]
    public void A_wait_behind_another_program_is_no_wake_up_latency()
    {
        EachRound(start =>
            _traces.Process("a").Waits(start, start + 7).Runs(start + 7, start + 20).Main(start + 7, start + 20)
        );
        EachRound(start =>
            _traces
                .Process("a")
                .Waits(start + 100, start + 600)
                .Runs(start + 600, start + 700)
                .Main(start + 600, start + 700)
        );
        EachRound(start => _traces.Process("stranger").Runs(start + 50, start + 600));
        Assert.Equal(7.Microseconds.TotalPicoseconds, Host.Scheduler.WakeLatency);
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void A_long_wait_for_a_core_that_seems_idle_is_left_out_aloud()
    {
        EachRound(start =>
            _traces
                .Process("a")
                .Waits(start, start + 14_000)
                .Runs(start + 14_000, start + 15_000)
                .Main(start + 14_000, start + 15_000)
        );
        Assert.Equal(0, Host.Scheduler.WakeLatency);
        AssertImplausible("waited for 0.7 s in all for cores that the trace shows as idle");
    }

    [Fact]
    public void A_wait_for_room_in_a_stream_is_no_delay()
    {
        _traces
            .Process("w")
            .Runs(0, 1)
            .Writes("s", 100, 0, 1, capacity: 100)
            .Runs(1, 2)
            .Runs(9000, 9001)
            .Writes("s", 100, 1, 9001, capacity: 100);
        _traces.Process("r").Runs(5, 9500, core: 1).Reads("s", 100, 5, 6).Reads("s", 100, 9400, 9401);
        Assert.Equal(4.Microseconds.TotalPicoseconds, Host.LocalDelay);
    }

    [Fact]
    public void A_read_that_waits_for_several_writes_shows_no_delay_and_no_unexplained_time()
    {
        _traces.Process("w").Runs(0, 9001).Writes("s", 10, 0, 1).Writes("s", 10, 9000, 9001);
        _traces.Process("r").Runs(9004, 9005, core: 1).Reads("s", 20, 0, 9005);
        Assert.Null(Host.LocalDelay);
        Assert.All(_traces.Derive().Outline.Mappings, process => Assert.Equal(0, process.Unexplained));
    }

    [Fact]
    public void A_wait_of_the_sender_inside_its_call_is_no_delay()
    {
        _traces.Process("a").Runs(0, 1).Runs(5000, 5001).Sends("1", 0, 5001).Runs(6000, 6001).Sends("2", 6000, 6001);
        _traces
            .Process("b")
            .Runs(5004, 5005, core: 1)
            .Receives("1", 5004, 5005)
            .Runs(6004, 6005, core: 1)
            .Receives("2", 6004, 6005);
        Assert.Equal(3.Microseconds.TotalPicoseconds, Host.LocalDelay);
    }

    [Fact]
    public void Work_between_a_wake_up_and_the_receive_is_no_delay()
    {
        _traces.Process("a").Runs(0, 1).Sends("1", 0, 1).Runs(6000, 6001).Sends("2", 6000, 6001);
        _traces
            .Process("b")
            .Runs(4, 5005, core: 1)
            .Receives("1", 5004, 5005)
            .Runs(6004, 6005, core: 1)
            .Receives("2", 6004, 6005);
        Assert.Equal(3.Microseconds.TotalPicoseconds, Host.LocalDelay);
    }

    [Fact]
    public void In_a_trace_without_wake_ups_a_wait_for_the_core_is_no_delay()
    {
        _traces.Process("a").Runs(0, 5004).Sends("1", 0, 1).Runs(6000, 6001).Sends("2", 6000, 6001);
        _traces.Process("b").Runs(5004, 5005).Receives("1", 5004, 5005).Runs(6004, 6005).Receives("2", 6004, 6005);
        Assert.Equal(3.Microseconds.TotalPicoseconds, Host.LocalDelay);
    }

    [Fact]
    public void A_wait_in_the_run_queue_does_not_delay_a_message_from_the_environment()
    {
        _traces
            .Process("a")
            .Main(0, 0)
            .Waits(100, 900)
            .Runs(900, 910)
            .Receives("1", 900, 900, "10.0.0.9:1", "10.0.0.1:1")
            .Main(910, 910);
        _traces.Process("stranger").Runs(0, 900);
        Assert.Equal(110.Microseconds, Makespan(_traces.Derive().AsTraced));
    }

    [Fact]
    public void A_local_delay_of_milliseconds_is_reported()
    {
        _traces.Process("a").Runs(0, 1).Sends("1", 0, 1);
        _traces.Process("b").Runs(20_001, 20_002).Receives("1", 20_001, 20_002);
        AssertImplausible("the local delay of host 'h' was derived as 20 ms");
    }

    [Fact]
    public void A_timer_latency_of_milliseconds_is_reported()
    {
        EachRound(start =>
            _traces
                .Process("a")
                .Runs(start, start + 1)
                .Sets("t", start, 1000)
                .Waits(start + 9000, start + 9001)
                .Runs(start + 9001, start + 9002)
                .Handles("t", start + 9001)
        );
        AssertImplausible("the timer latency of host 'h' was derived as 8 ms");
    }

    [Fact]
    public void A_network_delay_of_half_a_second_is_reported()
    {
        _traces.Process("a", "x").Runs(0, 1).Sends("1", 0, 1);
        _traces.Process("b", "y").Runs(500_001, 500_002).Receives("1", 500_001, 500_002);
        AssertImplausible("the delay of switch 'network' was derived as 500 ms");
    }

    [Fact]
    public void A_host_with_fewer_declared_cores_keeps_those_that_its_processes_used()
    {
        _traces.Process("a").Main(0, 10).Runs(0, 10, core: 4);
        _traces.Process("stranger").Runs(0, 10, core: 0, hertz: "3000000000");
        _traces.Scratch.Write("traces/m/h/host.json", """{"cores": 1}""");
        Assert.Equal([1_000_000_000], Host.CoreHertz);
    }

    private static void EachRound(Action<int> write)
    {
        for (var round = 0; round < Rounds; round++)
            write(round * Period);
    }

    private void AssertImplausible(string text)
    {
        _traces.Derive();
        var warning = Assert.Single(_traces.Warnings);
        Assert.Equal("CDSE1024", warning.Id);
        Assert.Contains(text, warning.Message);
    }
}
