namespace CompDse.Tests;

/// <summary>The costs of waking another core and of the tracer leave the traced cycles.</summary>
public sealed class RemoteWakeUpDerivationTests : IDisposable
{
    private const int Rounds = 20;
    private const int Period = 1000;

    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void The_extra_time_of_a_write_that_wakes_another_core_becomes_the_hosts_cost()
    {
        AddRounds(wakingWrite: 15, otherWrite: 5);
        var model = _traces.Derive();

        Assert.Equal(10.Microseconds.TotalPicoseconds, model.Outline.Hosts[0].Scheduler.RemoteWakeCost);
        AssertWork(model, "w", microsecondsARound: 200 - 10);
        AssertWork(model, "r", microsecondsARound: 200 - 10);
    }

    [Fact]
    public void A_model_with_that_cost_is_stored_and_read_again()
    {
        AddRounds(wakingWrite: 15, otherWrite: 5);
        _traces.Derive().Save(_traces.Scratch["model"]);
        var outline = Model.Load(_traces.Scratch["model"]).Outline;

        Assert.Equal(2, outline.StoredVersion);
        Assert.Equal(10.Microseconds.TotalPicoseconds, outline.Hosts[0].Scheduler.RemoteWakeCost);
    }

    [Fact]
    public void Writes_that_take_equally_long_show_no_cost_whatever_a_probe_says()
    {
        AddRounds(wakingWrite: 5, otherWrite: 5);
        WriteHostFile("""{"remote_wake_cost": "7 us"}""");
        var model = _traces.Derive();

        Assert.Equal(0, model.Outline.Hosts[0].Scheduler.RemoteWakeCost);
        AssertWork(model, "w", microsecondsARound: 200);
    }

    [Fact]
    public void A_trace_of_one_core_takes_the_cost_from_the_probe_and_keeps_its_cycles()
    {
        AddRoundsOnOneCore();
        WriteHostFile("""{"remote_wake_cost": "7 us"}""");
        var model = _traces.Derive();

        Assert.Equal(7.Microseconds.TotalPicoseconds, model.Outline.Hosts[0].Scheduler.RemoteWakeCost);
        AssertWork(model, "r", microsecondsARound: 100);
    }

    [Fact]
    public void A_core_that_was_never_idle_takes_its_wake_latency_from_the_probe()
    {
        for (var start = 0; start < 50 * 200; start += 200)
        {
            _traces.Process("a").Runs(start, start + 100).Waits(start + 100, start + 200).Main(start, start + 100);
            _traces
                .Process("b")
                .Waits(start, start + 100)
                .Runs(start + 100, start + 200)
                .Main(start + 100, start + 200);
        }

        WriteHostFile("""{"cores": 1, "wake_latency": "21 us"}""");
        Assert.Equal(21.Microseconds.TotalPicoseconds, _traces.Derive().Outline.Hosts[0].Scheduler.WakeLatency);
    }

    [Fact]
    public void More_cores_get_a_warning_where_messages_are_frequent_and_the_cost_is_unknown()
    {
        static string Warnings(Design design) => string.Join('\n', Experiment.From(design).Run().Warnings);
        const string Warning = "the cost of waking another is unknown";
        AddRoundsOnOneCore(period: 200);
        var main = Host.Named("h");
        var onTwoCores = _traces.Derive().AsTraced.With(main.Cores, 2);

        Assert.Contains(Warning, Warnings(onTwoCores));
        Assert.DoesNotContain(Warning, Warnings(onTwoCores.With(main.RemoteWakeCost, 10.Microseconds)));
        Assert.DoesNotContain(Warning, Warnings(onTwoCores.With(main.Cores, 1)));
    }

    [Fact]
    public void A_turn_that_ends_in_a_wait_loses_the_cost_of_a_switch_and_of_a_wake_up()
    {
        AddRoundsOnOneCore();
        WriteHostFile("""{"scheduler_event_cost": "2 us"}""");
        AssertWork(_traces.Derive(), "r", microsecondsARound: 100 - 4);
    }

    [Theory]
    [InlineData("""{"remote_wake_cost": 10}""")]
    [InlineData("""{"scheduler_event_cost": -0.000001}""")]
    public void An_impossible_cost_is_refused(string settings)
    {
        AddRoundsOnOneCore();
        WriteHostFile(settings);
        var error = Assert.Throws<CompDseException>(_traces.Derive);
        Assert.Contains("from 0 to 1 ms", error.Message);
    }

    private static void AssertWork(Model model, string process, int microsecondsARound)
    {
        var cycles = model.Outline.Mappings.Single(mapping => mapping.Process == process).Cycles;
        Assert.Equal(Rounds * microsecondsARound, cycles / 1000.0, tolerance: 0.1);
    }

    private void WriteHostFile(string text) => _traces.Scratch.Write("traces/m/h/host.json", text);

    // In each round the first write wakes the reader on another core, and the second finds it running.
    private void AddRounds(int wakingWrite, int otherWrite)
    {
        for (var start = 0; start < Rounds * Period; start += Period)
        {
            _traces
                .Process("w")
                .Runs(start, start + 200)
                .Main(start, start)
                .Sends($"a{start}", start + 50, start + 50 + wakingWrite)
                .Sends($"b{start}", start + 100, start + 100 + otherWrite);
            _traces
                .Process("r")
                .Waits(start + 53, start + 70)
                .Runs(start + 70, start + 270, core: 1)
                .Receives($"a{start}", start + 71, start + 72)
                .Receives($"b{start}", start + 150, start + 151)
                .Main(start + 270, start + 270);
        }
    }

    private void AddRoundsOnOneCore(int period = Period)
    {
        for (var start = 0; start < Rounds * period; start += period)
        {
            _traces.Process("w").Runs(start, start + 100).Main(start, start).Sends($"a{start}", start + 90, start + 95);
            _traces
                .Process("r")
                .Runs(start + 100, start + 200)
                .Receives($"a{start}", start + 101, start + 102)
                .Main(start + 200, start + 200);
        }
    }
}
