namespace CompDse.Tests;

/// <summary>How CTF traces become models: their records, their clocks, and the user's own trace points.</summary>
public sealed class CtfDerivationTests : IDisposable
{
    private const long Origin = 1_797_000_000_000_000_000;

    private const string KernelEvents = """
        event { name = sched_switch; id = 0; fields := struct { string _prev_comm; u32 _prev_tid; i64 _prev_state; string _next_comm; u32 _next_tid; }; };
        event { name = sched_wakeup; id = 1; fields := struct { string _comm; u32 _tid; }; };
        event { name = power_cpu_frequency; id = 2; fields := struct { u32 _state; u32 _cpu_id; }; };
        """;

    private const string OwnEvents = """
        event { name = "app:ipc"; id = 0; fields := struct { enum : u8 { tx, rx } _way; u8 _done; u32 _seq; u32 _peer; u32 _port; }; };
        event { name = "app:arm"; id = 1; fields := struct { u32 _ms; }; };
        event { name = "app:tick"; id = 2; };
        """;

    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    /// <summary>Replaces a host's execution table by a CTF trace of the same records, on two cores.</summary>
    private static void Convert(SampleCopy sample, string host, CtfWriter writer)
    {
        foreach (var (index, row) in sample.Rows($"{host}/execution.csv").Index())
        {
            var cpu = index / 50 % 2;
            var time = SampleCopy.Nanoseconds(row[0]);
            var process = row[1];
            var thread = process.Sum(letter => letter);
            var size = SampleCopy.Nanoseconds("0" + row[6]) / 1_000_000_000;
            var duration = SampleCopy.Nanoseconds("0" + row[7]);
            object[] fields = [row[3], row[4], row[5], size, duration, row[8], row[9]];
            writer.Event(cpu, time, id: 0, process, thread, fields);
        }

        writer.Save();
        File.Delete(sample.Files[$"{host}/execution.csv"]);
    }

    [Fact]
    public void CTF_in_either_byte_order_gives_the_model_of_the_same_records_in_CSV()
    {
        using var sample = new SampleCopy();
        Convert(
            sample,
            SampleCopy.Main,
            new(sample.Files[$"{SampleCopy.Main}/session/ust/uid/0/64-bit"], CtfWriter.RecordEvent) { Origin = Origin }
        );
        Convert(
            sample,
            SampleCopy.Rt,
            new(sample.Files[SampleCopy.Rt], CtfWriter.RecordEvent) { Origin = Origin + 300, BigEndian = true }
        );
        sample.AssertGivesTheCleanModel();
    }

    [Fact]
    public void The_origins_of_different_clocks_align_hosts_and_traces_counted_from_1970()
    {
        using var sample = new SampleCopy();
        sample.EditTimes(SampleCopy.Rt, time => SampleCopy.Seconds(time - 500_000_000_000));
        sample.EditRows($"{SampleCopy.Main}/status.csv", rows => rows.Select(CountedFrom1970));
        Convert(
            sample,
            SampleCopy.Main,
            new(sample.Files[$"{SampleCopy.Main}/ctf"], CtfWriter.RecordEvent) { Origin = Origin }
        );
        Convert(
            sample,
            SampleCopy.Rt,
            new(sample.Files[$"{SampleCopy.Rt}/ctf"], CtfWriter.RecordEvent)
            {
                Origin = Origin + 500_000_000_000,
                Clock = Guid.AllBitsSet,
            }
        );
        sample.AssertGivesTheCleanModel();
    }

    [Fact]
    public void A_kernel_trace_gives_running_and_ready_intervals_and_frequencies()
    {
        new CtfWriter(_traces.Scratch["traces/m/h/session/ust"], CtfWriter.RecordEvent) { Origin = Origin }
            .Event(0, 10_000, 0, "a", 7, "start", "send", "q", 8L, 0L, "10.0.0.1:1", "10.0.0.9:9")
            .Event(0, 20_000, 0, "a", 7, "end", "send", "q", 8L, 0L, "", "")
            .Event(1, 70_000, 0, "a", 7, "start", "receive", "r", 8L, 0L, "10.0.0.9:9", "10.0.0.1:1")
            .Event(1, 90_000, 0, "a", 7, "end", "receive", "r", 8L, 0L, "", "")
            .Save();
        new CtfWriter(_traces.Scratch["traces/m/h/session/kernel"], KernelEvents) { Origin = Origin + 700 }
            .Event(0, 0, 2, "", 0, 2_000_000, 0)
            .Event(0, 1, 2, "", 0, 1_000_000, 1)
            .Event(0, 10_000, 0, "", 0, "swapper/0", 0, 0L, "a", 7)
            .Event(0, 20_000, 0, "", 0, "a", 7, 1L, "swapper/0", 0)
            .Event(0, 50_000, 1, "", 0, "a", 7)
            .Event(1, 70_000, 0, "", 0, "swapper/1", 0, 0L, "a", 7)
            .Event(0, 80_000, 2, "", 0, 3_000_000, 1)
            .Event(1, 90_000, 0, "", 0, "a", 7, 256L, "b", 8)
            .Save();

        Assert.Equal(["write 10.0.0.9:9 8 20000", "read 10.0.0.9:9 8 40000 30us"], _traces.Events("a"));
        Assert.Empty(_traces.Warnings);
        Assert.Equal(4, ToolJson("inspect", _traces.Scratch["traces"]).GetProperty("events").GetInt32());
    }

    [Fact]
    public void Trace_points_of_the_user_are_described_in_a_file()
    {
        WriteOwnEvents();
        Fails("CDSE1001", _traces.Derive, "app:ipc", "tracepoints.json");

        _traces.Scratch.Write(
            "traces/tracepoints.json",
            """
            {"events": {
              "app:ipc": [
                {"when": {"way": "tx", "done": 0}, "class": "send", "location": "start", "id": "m{seq}", "size": 64, "dst": "{peer:ipv4}:{port}"},
                {"when": {"way": 0}, "class": "send", "location": "end"},
                {"class": "receive", "location": "instant", "id": "r{seq}", "src": "{peer:ipv4}:{port}"}],
              "app:arm": {"class": "trigger", "location": "instant", "id": "t", "duration_ms": "{ms}"},
              "app:tick": {"class": "handler", "location": "instant", "id": "t"}}}
            """
        );
        Assert.Equal(
            ["write 10.0.0.9:7 64 2000", "read 10.0.0.9:7 0 0 8us", "timer 0 3ms", "handler 0"],
            _traces.Events("a")
        );
    }

    [Fact]
    public void Thread_ids_that_differ_only_above_32_bits_are_two_threads()
    {
        _traces.Scratch.Write(
            "traces/tracepoints.json",
            """{"events": {"step": {"location": "instant", "thread": "{self}"}}}"""
        );
        _traces.Process("a").Runs(0, 2);
        _traces.Process("b").Runs(3, 4);
        new CtfWriter(_traces.Scratch["traces/m/h/ctf"], "event { name = step; fields := struct { u64 _self; }; };")
            .Event(0, 1_000, 0, "a", 7, 0x7f01_0000_1000L)
            .Event(0, 4_000, 0, "b", 8, 0x7f02_0000_1000L)
            .Save();

        Assert.Equal(["a", "b"], _traces.Derive().Outline.Processes.Select(process => process.Name));
    }

    [Theory]
    [InlineData(
        """{"events": {"app:arm": {"class": "trigger", "location": "instant", "id": "{mss}"}}}""",
        "CDSE3001",
        "'ms'"
    )]
    [InlineData("""{"events": {"app:arm": {"clas": "trigger"}}}""", "CDSE3001", "'class'")]
    [InlineData("""{"events": {"app:arm": {"class": "trigger"}}}""", "CDSE1005", "location")]
    [InlineData(
        """{"events": {"app:arm": {"class": "{ms}", "location": "start"}}}""",
        "CDSE1003",
        "gives '3' as its class"
    )]
    [InlineData("""{"version": 2}""", "CDSE2002", "Update CompDse")]
    public void A_mistake_in_that_file_is_named(string json, string code, string mention)
    {
        WriteOwnEvents();
        _traces.Scratch.Write("traces/m/h/tracepoints.json", json);
        Fails(code, _traces.Derive, mention);
    }

    private static string[] CountedFrom1970(string[] statusRow)
    {
        var startAndEnd = statusRow[..2].Select(time => SampleCopy.Seconds(SampleCopy.Nanoseconds(time) + Origin));
        return [.. startAndEnd, .. statusRow[2..]];
    }

    private void WriteOwnEvents()
    {
        _traces.Process("a").Runs(0, 2).Runs(3010, 3010);
        new CtfWriter(_traces.Scratch["traces/m/h/ctf"], OwnEvents)
            .Event(0, 0, 0, "a", 7, (byte)0, (byte)0, 1, 0x0a000009, 7)
            .Event(0, 2_000, 0, "a", 7, (byte)0, (byte)1, 1, 0x0a000009, 7)
            .Event(0, 10_000, 0, "a", 7, (byte)1, (byte)1, 1, 0x0a000009, 7)
            .Event(0, 10_000, 1, "a", 7, 3)
            .Event(0, 3_010_000, 2, "a", 7)
            .Save();
    }
}
