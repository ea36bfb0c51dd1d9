using System.Text.Json;

namespace CompDse.Tests;

/// <summary>Compares derived models with their own traces and with real reruns.</summary>
public class ValidationTests
{
    [Fact]
    public void The_production_lines_reruns_are_predicted_and_their_messages_replayed()
    {
        using var scratch = new Scratch();
        var errors = new List<double>();
        (string Name, string Traces)[] recordings =
        [
            ("two-hosts", Repository.SampleTraces),
            ("one-host", Repository.At("tests/traces/one-host")),
        ];
        foreach (var (name, traces) in recordings)
        {
            var reruns = File.ReadAllText(Repository.At($"tests/CompDse.Tests/Accuracy/reruns/{name}.json"));
            RunTool("derive", traces, "-o", scratch[name]).Succeeded();
            Assert.InRange(ToolJson("validate", scratch[name], traces).GetProperty("within_1ms").GetDouble(), 0.93, 1);
            foreach (var design in JsonDocument.Parse(reruns).RootElement.EnumerateArray())
            {
                var options = design.GetProperty("options").GetString();
                var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                var point = ToolJson(["simulate", scratch[name], .. words]).GetProperty("points")[0];
                var predicted = point.GetProperty("makespan_s").GetDouble();
                var real = design.GetProperty("median_s").GetDouble();
                errors.Add(Math.Abs((predicted / real) - 1));
            }
        }

        Assert.Equal(6, errors.Count);
        Assert.InRange(errors.Average(), 0, 0.03);
        Assert.InRange(errors.Max(), 0, 0.06);
    }

    [Fact]
    public void A_wait_without_a_trace_point_is_reported_and_shows_in_the_replay()
    {
        using var traces = new TraceFolder();
        traces
            .Process("a")
            .Main(0, 0)
            .Runs(0, 1000)
            .Sends("m1", 1000, 1000, "10.0.0.1:1", "10.0.0.9:1")
            .Runs(6000, 7000)
            .Sends("m2", 7000, 7000, "10.0.0.1:1", "10.0.0.9:1");
        var experiment = Experiment.From(traces.Derive().AsTraced);
        var report = experiment.Validate();

        Assert.Equal((7.Milliseconds, 2.Milliseconds), (report.Traced, report.Simulated));
        Assert.Equal(5.Milliseconds, report.UnexplainedTimeOf(A));
        Assert.Equal([1, 1, 0, 0, 0], report.ErrorCounts);
        Assert.Contains("waits of 'a'", Assert.Single(experiment.Run().Warnings).ToString());
    }

    [Fact]
    public void A_study_validates_its_own_measures()
    {
        var report = Experiment
            .From(Line.AsTraced)
            .Measure("per item", Line.Channels.ScanToSequencer.MeanInterval)
            .Validate();
        var (name, traced, simulated) = Assert.Single(report.Measures);
        Assert.InRange((Duration)simulated / (Duration)traced, 0.95, 1.05);
        Assert.Contains(name, report.ToString());
    }

    [Fact]
    public void A_workload_by_hand_has_no_trace() =>
        Fails("CDSE3015", () => Experiment.From(On(Left, Behaviour.Of(A).Compute(Ms))).Validate(), "by hand");

    [Fact]
    public void Traces_of_other_work_and_a_damaged_times_file_are_refused()
    {
        using var scratch = new Scratch();
        RunTool("derive", Repository.SampleTraces, "-o", scratch["model"]).Succeeded();
        Assert.Contains("CDSE3015", RunTool("validate", scratch["model"], Repository.SyntheticTraces).Errors);

        Assert.Contains("other cores", RunTool("validate", scratch["model"], "--cores", "main=4").Succeeded().Errors);
        Assert.Equal("", RunTool("validate", scratch["model"]).Succeeded().Errors);

        var times = scratch["model/production.times"];
        File.WriteAllLines(times, File.ReadAllLines(times)[..100]);
        Assert.Contains("production.times(101): error CDSE2003", RunTool("validate", scratch["model"]).Errors);
    }

    [Fact]
    public void A_design_that_leans_on_what_the_trace_cannot_tell_gets_a_warning()
    {
        static string Warnings(Design design) => string.Join('\n', Experiment.From(design).Run().Warnings);
        var moved = Line.AsTraced.Map(Line.Processes.Overlay, to: Line.Hosts.Rt);

        Assert.Equal("", Warnings(Line.AsTraced));
        Assert.Contains(
            "'logger' took messages as they came, but this design replays",
            Warnings(moved.With(Line.Processes.Logger.Order, ReadOrder.Traced))
        );
        Assert.Contains("'main' was traced on one core", Warnings(Line.AsTraced.With(Line.Hosts.Main.Cores, 2)));
        Assert.Contains(
            "priority of 'scan' has no effect",
            Warnings(Line.AsTraced.With(Line.Processes.Scan.Priority, 1))
        );
    }
}
