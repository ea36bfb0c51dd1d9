using System.Text.Json;

namespace CompDse.Tests;

/// <summary>Sweeps over the axes of an experiment, and the study program that runs them.</summary>
public class ExperimentTests
{
    private static readonly Experiment TwoJobs = Experiment.From(
        On(Left, Behaviour.Of(A).Compute(4 * Ms), Behaviour.Of(B).Compute(4 * Ms))
    );

    [Fact]
    public void Every_combination_is_run_with_the_last_axis_fastest()
    {
        var results = TwoJobs
            .Vary(Left.Cores, [1, 2])
            .Vary(Left.Clock, [100.Percent, 4.GHz])
            .Measure("busy", Left.Utilisation)
            .Run();

        Assert.Equal(
            """
            left.cores  left.clock   makespan    busy
            ----------  ----------  ---------  ------
            1           100%        8.0000 ms  100.0%
            1           4 GHz       2.0000 ms  100.0%
            2           100%        4.0000 ms  100.0%
            2           4 GHz       1.0000 ms  100.0%

            """.ReplaceLineEndings(),
            results.ToString()
        );
        Assert.Equal("4 GHz", results.Points[1].Settings["left.clock"]);
        Assert.Equal(100.Percent, results.Points[3].Read(Left.Utilisation));
        Assert.Equal(1.Milliseconds, Makespan(results.Points[3].Design));
    }

    [Fact]
    public void A_sweep_gives_the_same_results_on_any_number_of_threads()
    {
        var experiment = Experiment
            .From(Line.AsTraced)
            .Vary(Line.Hosts.Main.Cores, [1, 2, 3])
            .Vary(Line.Hosts.Rt.Clock, Enumerable.Range(80, 20).Select(percent => (Clock)percent.Percent))
            .Measure("per item", Line.Channels.ScanToSequencer.MeanInterval);
        Assert.Equal(experiment.Run(jobs: 1).ToJson(), experiment.Run(jobs: 4).ToJson());
    }

    [Fact]
    public void The_first_invalid_point_is_reported_with_its_settings() =>
        Fails("CDSE3006", () => TwoJobs.Vary(Left.Cores, [1, 2, 0, -1, -2]).Run(jobs: 4), "at left.cores=0:");

    [Fact]
    public void An_axis_may_change_the_workload()
    {
        var results = TwoJobs
            .Vary("cycles", [1, 2], (_, millions) => On(Left, Behaviour.Of(A).Compute(millions * Ms)))
            .Run();

        Assert.Equal([1.Milliseconds, 2.Milliseconds], results.Points.Select(point => point.Makespan));
    }

    [Fact]
    public void Empty_repeated_and_endless_axes_are_refused()
    {
        Fails("CDSE3012", () => TwoJobs.Vary(Left.Cores, []));
        Fails("CDSE3002", () => TwoJobs.Vary(Left.Cores, [1]).Vary(Left.Cores, [2]));
        Fails("CDSE3011", () => TwoJobs.Vary(Left.Cores, Enumerable.Range(1, int.MaxValue)));

        var manyCores = TwoJobs.Vary(Left.Cores, Enumerable.Range(1, 5000));
        Fails("CDSE3011", () => manyCores.Vary(A.Priority, Enumerable.Range(0, 256)).Run(), "search them");
    }

    [Fact]
    public void A_study_program_runs_its_experiments_in_the_order_of_their_source()
    {
        var output = new StringWriter();

        var exitCode = Study.Run(typeof(Line).Assembly, ["--json", "--jobs", "1"], output, TextWriter.Null);

        Assert.Equal(0, exitCode);
        var json = JsonDocument.Parse(output.ToString()).RootElement;
        var experiments = json.GetProperty("experiments").EnumerateArray().ToList();
        Assert.Equal(
            ["MainCores", "EmbeddedCores", "ClockFrequency", "Remapping", "SpeedForMoney"],
            experiments.Select(experiment => experiment.GetProperty("name").GetString())
        );
        Assert.Equal(
            Makespan(Line.AsTraced).ExactSeconds,
            experiments[0].GetProperty("points")[0].GetProperty("makespan_s").GetDecimal()
        );
    }

    [Fact]
    public void A_study_program_refuses_an_unknown_option()
    {
        var errors = new StringWriter();
        Assert.Equal(2, Study.Run(typeof(Line).Assembly, ["--job"], TextWriter.Null, errors));
        Assert.Contains("'--jobs'", errors.ToString());
    }
}
