using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// The load of other programs as background work. The traced program works for one second on one core, and times are
/// in microseconds.
/// </summary>
public sealed class BackgroundWorkTests : IDisposable
{
    private const int Turn = 4_000;
    private const int Second = 1_000_000;

    private static readonly Process App = Process.Named("app");
    private static readonly Host Machine = Host.Named("h");

    private readonly TraceFolder _traces = new();
    private readonly Findings _findings = new();

    public void Dispose() => _traces.Dispose();

    [Theory]
    [InlineData("", 2.0)]
    [InlineData("--work app=50%", 1.0)]
    [InlineData("--work app=500%", 10.0)]
    [InlineData("--cores h=2", 1.0)]
    [InlineData("--work background*=0%", 1.0)]
    [InlineData("--work *=200%", 4.0)]
    public void A_busy_loop_takes_half_a_core_for_as_long_as_the_program_runs(string options, double seconds)
    {
        TraceBusyLoop();
        Assert.Equal(seconds, Simulate(options), tolerance: 0.02);
    }

    // The load has a fifth of the core, so the program needs 1 / (1 - 0.2) times its work.
    [Theory]
    [InlineData("", 1.25)]
    [InlineData("--work app=400%", 5.0)]
    [InlineData("--work *=400%", 5.0)]
    [InlineData("--work background*=250%", 2.0)]
    [InlineData("--cores h=2", 1.0)]
    public void A_periodic_load_keeps_its_times_and_begins_again(string options, double seconds)
    {
        TracePeriodicLoad(programs: 1);
        Assert.Equal(seconds, Simulate(options), tolerance: 0.03);
    }

    [Fact]
    public void Programs_that_never_overlap_become_one_process()
    {
        TracePeriodicLoad(programs: 25);
        Assert.Equal(["app", "background-1"], Derive().Outline.Processes.Select(process => process.Name));
    }

    [Fact]
    public void Without_the_option_the_load_is_left_out_and_the_warning_names_the_option()
    {
        TraceBusyLoop();

        Assert.Equal(["app"], _traces.Derive().Outline.Processes.Select(process => process.Name));
        Assert.Contains("--background", Assert.Single(_traces.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_program_that_has_a_core_to_itself_is_reported_if_the_processes_share_the_other()
    {
        _traces.Process("app").Main(0, Second).Runs(0, Second / 2).Waits(Second / 2, Second);
        _traces.Process("tool").Main(0, Second).Waits(0, Second / 2).Runs(Second / 2, Second);
        _traces.Process("loop").Runs(0, Second, core: 1);
        _traces.Scratch.Write("traces/m/h/host.json", """{"cores": 2}""");

        _traces.Derive();

        Assert.Contains(_traces.Warnings, warning => warning.Code == ErrorCode.ForeignLoad);
    }

    [Fact]
    public void A_search_leaves_the_background_on_its_host()
    {
        TraceBusyLoop();
        var design = Derive().AsTraced.Add(Host.Named("spare").WithCores(1, 1.GHz));

        var axis = Assert.Single(Experiment.From(design).VaryMapping(Machine, Host.Named("spare")).Axes);
        Assert.Equal(App, axis.Places);
    }

    [Fact]
    public void A_trace_without_the_waits_of_other_programs_gets_a_warning()
    {
        _traces.Process("app").Main(0, 2 * Second).Runs(0, Second / 2).Runs(3 * Second / 2, 2 * Second);
        _traces.Process("other").Runs(Second / 2, 3 * Second / 2);

        Derive();

        Assert.Contains(_findings.Warnings, warning => warning.Code == ErrorCode.ForeignLoad);
    }

    private void TraceBusyLoop()
    {
        var app = _traces.Process("app").Main(0, 2 * Second);
        var loop = _traces.Process("loop");
        for (var start = 0; start < 2 * Second; start += 2 * Turn)
        {
            loop.Runs(start, start + Turn).Waits(start + Turn, start + (2 * Turn));
            app.Waits(start, start + Turn).Runs(start + Turn, start + (2 * Turn));
        }
    }

    /// <summary>Every 50 ms, one of some programs waits for 1 ms and then works for 10 ms.</summary>
    private void TracePeriodicLoad(int programs)
    {
        const int Period = 50_000;
        const int Periods = 25;
        var app = _traces.Process("app").Main(0, Periods * Period);
        for (var index = 0; index < Periods; index++)
        {
            var start = index * Period;
            var other = _traces.Process($"other-{index % programs}");
            other.Waits(start + 19_000, start + 20_000).Runs(start + 20_000, start + 30_000);
            app.Runs(start, start + 20_000).Waits(start + 20_000, start + 30_000).Runs(start + 30_000, start + Period);
        }
    }

    private Model Derive() =>
        ModelDerivation.Derive(_traces.Write(), _findings, options: new() { KeepsBackground = true });

    private double Simulate(string options)
    {
        var model = _traces.Scratch["model"];
        Assert.Equal("", RunTool("derive", _traces.Write(), "-o", model, "--background").Succeeded().Errors);

        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.DoesNotContain("CDSE3014", RunTool(["simulate", model, .. words]).Errors, StringComparison.Ordinal);
        var point = ToolJson(["simulate", model, .. words]).GetProperty("points")[0];
        return point.GetProperty("makespan_s").GetDouble();
    }
}
