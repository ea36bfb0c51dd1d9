namespace CompDse.Tests;

/// <summary>How the reads and writes of pipes and connections become messages. Times are microseconds.</summary>
public sealed class ByteStreamTests : IDisposable
{
    private static readonly Host H = Host.Named("h");
    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void Reads_and_writes_pair_by_offset()
    {
        _traces.Process("w").Runs(0, 4).Writes("s", 100, 0, 1).Writes("s", 50, 2, 3);
        _traces.Process("r").Runs(4, 8).Reads("s", 30, 4, 5).Reads("s", 120, 6, 8);
        Assert.Equal(
            ["write r 30 1000", "write r 70 0", "compute 1000", "write r 50 1000", "compute 1000"],
            _traces.Events("w")
        );
        Assert.Equal(["read w 30 1000", "compute 1000", "read w 70 2000", "read w 50 0"], _traces.Events("r"));
        Assert.Empty(_traces.Warnings);
    }

    // The writer fills the pipe three times, and then computes for 300 us. The reader takes 100 us over each filling.
    [Theory]
    [InlineData(100, 400)]
    [InlineData(300, 300)]
    public void A_full_pipe_holds_its_writer_back(int capacity, int microseconds)
    {
        _traces
            .Process("w")
            .Writes("s", 100, 0, 0, capacity)
            .Writes("s", 100, 2, 2, capacity)
            .Writes("s", 100, 102, 102, capacity)
            .Runs(102, 402, core: 0);
        _traces
            .Process("r")
            .Reads("s", 100, 1, 1)
            .Reads("s", 100, 101, 101)
            .Reads("s", 100, 201, 201)
            .Runs(1, 301, core: 1)
            .Main(402, 402);
        Assert.Equal(microseconds.Microseconds, Makespan(WithoutDelay(_traces.Derive(), cores: 2)));
    }

    [Fact]
    public void A_write_larger_than_the_pipe_goes_in_parts()
    {
        _traces.Process("w").Writes("s", 300, 0, 102, capacity: 100).Runs(102, 402, core: 0).Main(402, 402);
        _traces
            .Process("r")
            .Reads("s", 100, 1, 1)
            .Reads("s", 100, 101, 101)
            .Reads("s", 100, 201, 201)
            .Runs(1, 301, core: 1);
        Assert.Equal(
            ["write r 100 0", "read r 0 0", "write r 100 0", "read r 0 0", "write r 100 0", "compute 300000"],
            _traces.Events("w")
        );
    }

    [Fact]
    public void Waiting_for_room_is_no_unexplained_time()
    {
        _traces.Process("w").Main(0, 0).Writes("s", 300, 0, 502, capacity: 100);
        _traces.Process("r").Runs(0, 504).Reads("s", 100, 500, 500).Reads("s", 100, 501, 501).Reads("s", 100, 503, 503);
        Assert.All(_traces.Derive().Outline.Mappings, entry => Assert.Equal(0, entry.Unexplained));
    }

    [Fact]
    public void A_reply_is_not_mistaken_for_room_in_the_pipe()
    {
        for (var start = 0; start < 200; start += 20)
        {
            _traces
                .Process("client")
                .Runs(start, start + 10)
                .Writes("q", 60, start + 10, start + 10, capacity: 200)
                .Reads("a", 1, start + 20, start + 20);
            _traces
                .Process("server")
                .Reads("q", 60, start + 10, start + 10)
                .Runs(start + 10, start + 20)
                .Writes("a", 1, start + 20, start + 20);
        }

        _traces.Process("client").Main(0, 0);
        Assert.Equal(200.Microseconds, Makespan(WithoutDelay(_traces.Derive(), cores: 2)));
    }

    [Fact]
    public void The_end_of_a_stream_waits_for_its_close_and_unread_bytes_are_no_loss()
    {
        _traces
            .Process("w")
            .Writes("s", 10, 0, 0)
            .Writes("unread", 10, 0, 0)
            .Writes("unread", 10, 0, 0)
            .Runs(0, 50)
            .Writes("s", 0, 50, 50);
        _traces
            .Process("r")
            .Reads("s", 10, 51, 51)
            .Reads("unread", 5, 51, 51)
            .Reads("s", 0, 51, 51)
            .Runs(51, 71)
            .Main(71, 71);
        Assert.Equal(70.Microseconds, Makespan(WithoutDelay(_traces.Derive(), cores: 2)));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void A_stream_between_hosts_aligns_their_clocks()
    {
        const decimal Skew = 5_000_000;
        _traces
            .Process("a", "left")
            .Runs(0, 10)
            .Main(0, 0)
            .Writes("ab", 10, 10, 10)
            .Reads("ba", 4, 10, 40)
            .Reads("ba", 4, 40, 40);
        _traces
            .Process("b", "right")
            .Reads("ab", 10, Skew + 15, Skew + 20)
            .Runs(Skew + 20, Skew + 30)
            .Writes("ba", 8, Skew + 30, Skew + 30);
        Assert.Equal(40.Microseconds, new Duration(_traces.Derive().Outline.Modes[0].Duration));
    }

    [Fact]
    public void Input_that_was_there_already_does_not_hold_a_faster_design_back()
    {
        _traces
            .Process("r")
            .Runs(0, 300)
            .Reads("in", 9, 0, 0, "stdin")
            .Reads("in", 9, 100, 100, "stdin")
            .Reads("in", 9, 200, 200, "stdin")
            .Main(300, 300);
        var model = _traces.Derive();
        Assert.Equal(["stdin"], model.Outline.Endpoints);
        Assert.Equal(150.Microseconds, Makespan(model.AsTraced.With(H.Clock, 200.Percent)));
    }

    [Fact]
    public void The_tracers_time_is_no_part_of_the_cycles()
    {
        _traces.Process("p").Runs(0, 100).Main(0, 100);
        _traces.Write();
        _traces.Scratch.Write(
            "traces/m/h/status.csv",
            "start,end,process,state,core,frequency,tracer_time\n0,0.0001,p,running,0,1000000000,0.000025\n"
        );
        Assert.Equal(75.Microseconds, Makespan(Derive(_traces.Scratch["traces"]).AsTraced));
    }

    [Fact]
    public void Any_sizes_and_capacities_give_a_model_that_runs_and_keeps_every_byte()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            using var traces = new TraceFolder();
            var random = new Random(seed);
            var totalRead = WriteRandomTraffic(traces, random, capacity: 1 + seed);

            var events = traces.Events("p0").Concat(traces.Events("p1"));
            var reads = events.Select(line => line.Split(' ')).Where(words => words[0] == "read");
            Assert.Equal(totalRead, reads.Sum(words => long.Parse(words[2], null)));
            Assert.Empty(traces.Warnings);
            Assert.Equal(200.Microseconds, Makespan(WithoutDelay(traces.Derive(), cores: 1)));
        }
    }

    /// <summary>
    /// Has two processes read and write at random for 200 us, each writing to a stream that the other reads.
    /// </summary>
    /// <returns>The bytes that were read.</returns>
    private static long WriteRandomTraffic(TraceFolder traces, Random random, int capacity)
    {
        var unreadByWriter = new int[2];
        var totalRead = 0L;
        for (var time = 0; time < 200; time++)
        {
            var writer = random.Next(2);
            var stream = $"s{writer}";
            var bytes = random.Next(1, 90);
            var isRead = unreadByWriter[writer] > 0 && random.Next(2) == 0;
            if (isRead)
            {
                bytes = Math.Min(bytes, unreadByWriter[writer]);
                traces.Process($"p{1 - writer}").Reads(stream, bytes, time, time + 1).Runs(time, time + 1);
                unreadByWriter[writer] -= bytes;
                totalRead += bytes;
            }
            else
            {
                traces.Process($"p{writer}").Writes(stream, bytes, time, time + 1, capacity).Runs(time, time + 1);
                unreadByWriter[writer] += bytes;
            }
        }

        return totalRead;
    }

    private static Design WithoutDelay(Model model, int cores) =>
        model.AsTraced.With(H.Cores, cores).With(H.LocalDelay, Duration.Zero);
}
