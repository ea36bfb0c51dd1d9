using System.Text.Json;

namespace CompDse.Tests;

/// <summary>The tool's what-if options, its help, and its errors.</summary>
public sealed class ToolTests : IDisposable
{
    private static readonly Model Sample = Derive(Repository.SampleTraces);
    private readonly Scratch _scratch = new();

    public ToolTests() => Sample.Save(ModelPath);

    private string ModelPath => _scratch["model"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_what_if_means_what_it_does_in_the_DSL()
    {
        var design = Line
            .AsTraced.With(Line.Hosts.Main.Cores, 2)
            .With(Line.Hosts.Main.Clock, 75.Percent)
            .With(Line.Hosts.Rt.Clock, 3.GHz)
            .With(Line.Hosts.Main.Scheduler, Scheduler.RoundRobin(500.Microseconds))
            .With(Line.Hosts.Rt.Scheduler, Scheduler.Priority)
            .Map(Line.Processes.Align, Line.Hosts.Rt)
            .With(Line.Processes.Scan.Priority, 5)
            .With(Line.Processes.Overlay.Work, 150.Percent)
            .With(Line.Hosts.Main.Switch.Bandwidth, 184.Mbps)
            .With(Line.Hosts.Main.Switch.Delay, 80.Microseconds)
            .With(Design.EnvironmentDelays, 60.Percent);
        var whatIfs =
            "--mode production --cores main=2 --clock main=75% --clock rt=3GHz "
            + "--scheduler main=rr:500us --scheduler rt=priority --map align=rt --priority scan=5 --work overlay=150% "
            + "--bandwidth 127.0.1.0/24=23MB/s --delay=*=80us --environment *=60%";

        var point = Points(whatIfs).Single();

        Assert.Equal(Makespan(design).ExactSeconds, point.GetProperty("makespan_s").GetDecimal());
    }

    [Fact]
    public void Axes_are_in_the_order_of_the_command_line() =>
        Assert.Equal(
            ["rt 1", "rt 2", "main 1", "main 2"],
            Settings("--map dose=rt,main --cores main=1 --cores main=2")
        );

    [Fact]
    public void A_star_is_one_axis_for_each_process_that_is_not_named()
    {
        Assert.Equal(128, Settings("--map *=main,rt").Distinct().Count());
        Assert.Equal(32, Settings("--map scan=rt --map *=main,rt --map dose=rt").Distinct().Count());
    }

    [Fact]
    public void Without_a_mode_every_mode_is_run()
    {
        using var traces = new TraceFolder();
        traces.Process("a", mode: "day").Main(0, 3).Runs(0, 3);
        traces.Process("a", mode: "night").Main(0, 5).Runs(0, 5);
        traces.Derive().Save(ModelPath);
        Assert.Equal([3e-6m, 5e-6m], Points("--jobs 1").Select(point => point.GetProperty("makespan_s").GetDecimal()));
        Assert.Equal(["night"], Settings("--mode night"));
    }

    [Theory]
    [InlineData("--cores main=0", "CDSE3006", "at least one")]
    [InlineData("--cores mian=2", "CDSE3001", "'main'")]
    [InlineData("--cores main", "CDSE4004", "HOST=N")]
    [InlineData("--cores main=1,,2", "CDSE3003", "whole number")]
    [InlineData("--map overlai=rt", "CDSE3001", "'overlay'")]
    [InlineData("--map overlay=rtt", "CDSE3001", "'rt'")]
    [InlineData("--mode produktion", "CDSE3001", "'production'")]
    [InlineData("--clock main=2", "CDSE3003", "125%")]
    [InlineData("--clock main=1Hz", "CDSE3008", "time overflow")]
    [InlineData("--delay *=1000000s", "CDSE3008", "time overflow")]
    [InlineData("--environment *=1e12%", "CDSE3008", "time overflow")]
    [InlineData("--scheduler main=fifi", "CDSE3001", "'fifo'")]
    [InlineData("--scheduler main=rr", "CDSE3003", "rr:2ms")]
    [InlineData("--priority *=1,2,3,4,5,6,7,8", "CDSE3011", "design points")]
    [InlineData("--core main=2", "CDSE3001", "'--cores'")]
    [InlineData("stray", "CDSE4004", "stray")]
    public void A_bad_what_if_is_one_line_and_leaves_the_output_as_it_was(string whatIfs, string code, string mention)
    {
        RunTool("omnet", ModelPath, "-o", _scratch["project"]).Succeeded();
        var before = Scratch.Snapshot(_scratch["project"]);
        string[][] commands =
        [
            ["simulate", ModelPath],
            ["omnet", ModelPath, "-o", _scratch["project"]],
        ];
        foreach (var command in commands)
        {
            var outcome = RunTool([.. command, .. whatIfs.Split(' ')]);

            Assert.Equal(2, outcome.ExitCode);
            Assert.Equal("", outcome.Output);
            Assert.StartsWith($"compdse: error {code}: ", outcome.Errors);
            Assert.Contains(mention, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
        }

        Assert.Equal(before, Scratch.Snapshot(_scratch["project"]));
    }

    [Fact]
    public void Inspect_describes_a_model()
    {
        Assert.Matches(@"scan -> sequencer +100\b", RunTool("inspect", ModelPath).Succeeded().Output);
        Assert.Equal(7, ToolJson("inspect", ModelPath).GetProperty("processes").GetArrayLength());
    }

    [Fact]
    public void Inspect_counts_the_events_of_traces()
    {
        var rows = Directory
            .GetFiles(Repository.SampleTraces, "execution.csv", SearchOption.AllDirectories)
            .Sum(file => File.ReadLines(file).Count() - 1);
        Assert.Equal(rows, ToolJson("inspect", Repository.SampleTraces).GetProperty("events").GetInt32());
    }

    [Theory]
    [InlineData("derive")]
    [InlineData("inspect")]
    [InlineData("simulate")]
    [InlineData("timing")]
    [InlineData("validate")]
    [InlineData("omnet")]
    public void Every_command_has_help_with_an_example(string command)
    {
        Assert.Contains($"Example: compdse {command} ", RunTool(command, "--help").Succeeded().Output);
        Assert.Contains(command, RunTool().Succeeded().Output);
    }

    [Fact]
    public void A_path_that_is_no_model_is_reported() =>
        Assert.Contains("error CDSE2001", RunTool("simulate", Repository.SampleTraces).Errors);

    [Fact]
    public void An_output_that_cannot_be_created_is_reported()
    {
        var belowAFile = Path.Combine(_scratch.Write("file", ""), "below");

        Assert.Contains("error CDSE4002", RunTool("omnet", ModelPath, "-o", belowAFile).Errors);
    }

    private static string SettingsOf(JsonElement point)
    {
        var settings = point.GetProperty("settings").EnumerateObject();
        return string.Join(' ', settings.Select(setting => setting.Value.GetString()));
    }

    private List<JsonElement> Points(string whatIfs)
    {
        var results = ToolJson(["simulate", ModelPath, .. whatIfs.Split(' ')]);
        return [.. results.GetProperty("points").EnumerateArray()];
    }

    private IEnumerable<string> Settings(string whatIfs) => Points(whatIfs).Select(SettingsOf);
}
