using System.Text.Json;

namespace CompDse.Tests;

/// <summary>The events that complete and correct traces give. Times are microseconds.</summary>
public sealed class DerivationTests : IDisposable
{
    private const string Own = "10.0.0.1:1";
    private const string Device = "10.0.0.9:7";

    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void The_makespans_of_an_independent_simulator_are_met_to_a_nanosecond()
    {
        RunTool("derive", Repository.SyntheticTraces, "-o", _traces.Scratch["model"]).Succeeded();
        var expected = File.ReadAllText(Path.Combine(Repository.SyntheticTraces, "expected.json"));
        var designs = JsonDocument.Parse(expected).RootElement;
        Assert.Equal(4, designs.GetArrayLength());
        foreach (var design in designs.EnumerateArray())
        {
            var options = design.GetProperty("options").GetString().Split(' ');
            var point = ToolJson(["simulate", _traces.Scratch["model"], .. options]).GetProperty("points")[0];
            var difference =
                point.GetProperty("makespan_s").GetDecimal() - design.GetProperty("makespan_s").GetDecimal();
            Assert.InRange(difference, -1e-9m, 1e-9m);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_system_without_contention_takes_its_traced_time(int seed)
    {
        var system = new SyntheticSystem(hosts: seed, processes: 12, channels: 40, messages: 800, seed);
        var traced = system.Write(_traces.Scratch["made up"]);
        Assert.Equal(traced, Makespan(Derive(_traces.Scratch["made up"]).AsTraced));
    }

    [Fact]
    public void Cycles_are_the_running_time_within_the_mode_times_each_frequency()
    {
        _traces
            .Process("a")
            .Main(10, 100)
            .Runs(0, 20)
            .Waits(20, 30)
            .Runs(30, 50, hertz: "2000000000")
            .Runs(90, 500)
            .Sends("m", 40, 95, Own, Device);
        Assert.Equal(["compute 30000", $"write {Device} 40 25000", "compute 5000"], _traces.Events("a"));
    }

    [Fact]
    public void Times_counted_from_1970_keep_every_nanosecond()
    {
        using var traces = new TraceFolder { Origin = 1_797_000_000.123456789m };
        traces.Process("a").Main(0, 0.007m).Runs(0.001m, 0.004m);
        Assert.Equal(["compute 3"], traces.Events("a"));
    }

    [Fact]
    public void Threads_that_run_at_once_add_their_cycles()
    {
        _traces.Process("a").Main(0, 30).Runs(0, 20).Runs(10, 30, core: 1);
        Assert.Equal(["compute 40000"], _traces.Events("a"));
    }

    [Fact]
    public void Timers_take_the_lowest_free_number_and_recurring_ids_pair_in_order()
    {
        _traces
            .Process("a")
            .Runs(0, 0)
            .Runs(9, 9)
            .Sets("x", 0, 5)
            .Sets("x", 1, 6)
            .Handles("x", 5)
            .Sets("y", 6, 3)
            .Handles("x", 7)
            .Handles("y", 9);
        Assert.Equal(
            ["timer 0 5us", "timer 1 6us", "handler 0", "timer 0 3us", "handler 1", "handler 0"],
            _traces.Events("a")
        );
    }

    [Fact]
    public void Recurring_message_ids_pair_in_order()
    {
        _traces.Process("b").Runs(0, 1).Sends("m", 0, 1);
        _traces.Process("a").Runs(2, 3).Sends("m", 2, 3);
        _traces.Process("c").Runs(4, 6).Receives("m", 4, 5).Receives("m", 5, 6);
        Assert.Equal(["read b 40 1000", "read a 40 1000"], _traces.Events("c"));
    }

    [Fact]
    public void One_id_on_two_channels_pairs_by_address()
    {
        _traces.Process("a").Runs(0, 1).Sends("1", 0, 1, "10.0.0.1:1", "10.0.0.1:3");
        _traces.Process("b").Runs(2, 3).Sends("1", 2, 3, "10.0.0.1:2", "10.0.0.1:3");
        _traces
            .Process("c")
            .Runs(4, 6)
            .Receives("1", 4, 5, "10.0.0.1:2", "10.0.0.1:3")
            .Receives("1", 5, 6, "10.0.0.1:1", "10.0.0.1:3");
        Assert.Equal(["read b 40 1000", "read a 40 1000"], _traces.Events("c"));
    }

    [Fact]
    public void A_receive_may_name_its_message_only_at_its_end()
    {
        _traces.Process("a").Runs(5, 6).Sends("m", 5, 6);
        _traces
            .Process("b")
            .Runs(0, 1)
            .Runs(7, 8)
            .Record(0, "start", "receive,,,,,")
            .Record(8, "end", "receive,m,64,,,");
        Assert.Equal(["read a 64 2000"], _traces.Events("b"));
    }

    [Fact]
    public void A_call_inside_another_counts_no_cycle_twice()
    {
        _traces.Process("a").Runs(0, 10).Receives("in", 0, 10, Device, Own).Sends("out", 4, 6, Own, Device);
        Assert.Equal([$"read {Device} 40 4000 0s", $"write {Device} 40 2000", "compute 4000"], _traces.Events("a"));
    }

    [Fact]
    public void Delta_runs_from_the_last_write_and_leaves_out_the_run_queue()
    {
        // The request, whose id the reply repeats, leaves at 12 us. The reply is taken at 100 us, after 20 us in the
        // run queue.
        _traces
            .Process("a")
            .Runs(0, 12)
            .Waits(80, 100)
            .Runs(100, 103)
            .Sends("0", 0, 1, Own, Device)
            .Sends("1", 10, 12, Own, Device)
            .Receives("1", 100, 103, Device, Own);
        Assert.Equal($"read {Device} 40 3000 68us", _traces.Events("a")[^1]);
    }

    [Fact]
    public void Being_preempted_while_the_device_works_does_not_shorten_delta()
    {
        _traces
            .Process("a")
            .Runs(0, 2)
            .Waits(2, 50)
            .Runs(50, 51)
            .Waits(80, 100)
            .Runs(100, 103)
            .Sends("q", 0, 2, Own, Device)
            .Receives("r", 100, 103, Device, Own);
        Assert.Equal($"read {Device} 40 3000 78us", _traces.Events("a")[^1]);
    }

    [Fact]
    public void A_message_from_an_endpoint_that_was_never_written_to_arrives_at_its_traced_time()
    {
        _traces.Process("a").Main(10, 103).Runs(10, 11).Runs(100, 103).Receives("r", 100, 103, Device, Own);
        Assert.Equal(93.Microseconds, Makespan(_traces.Derive().AsTraced));
    }

    [Fact]
    public void Processes_of_one_name_on_two_hosts_are_two_processes()
    {
        _traces.Process("log", "x").Main(0, 1).Runs(0, 1);
        _traces.Process("log", "y").Main(0, 1).Runs(0, 1);
        Assert.Equal(["log@x", "log@y"], _traces.Derive().AsTraced.Workload.Processes.Select(process => process.Name));
    }

    [Fact]
    public void Each_mode_has_its_own_events_and_mapping()
    {
        _traces.Process("a", "x", "day").Main(0, 3).Runs(0, 3);
        _traces.Process("a", "y", "night").Main(50, 55).Runs(50, 55);
        _traces.Process("b", "y", "night").Main(55, 57).Runs(55, 57);
        var day = _traces.Derive().AsTraced;
        var night = _traces.Derive().AsTraced.In(Mode.Named("night"));
        Assert.Equal(("x", "y", null), (day.HostOf(A).Name, night.HostOf(A).Name, day.HostOf(B)));
        Assert.Equal((3.Microseconds, 7.Microseconds), (Makespan(day), Makespan(night)));
    }

    [Fact]
    public void The_same_traces_give_the_same_bytes_from_any_folder()
    {
        var scratch = _traces.Scratch;
        Derive(Repository.SampleTraces).Save(scratch["one"]);
        Derive(scratch.Copy(Repository.SampleTraces, "elsewhere")).Save(scratch["two"]);
        Assert.Equal(Scratch.Snapshot(scratch["one"]), Scratch.Snapshot(scratch["two"]));
    }
}
