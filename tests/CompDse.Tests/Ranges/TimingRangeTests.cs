namespace CompDse.Tests;

/// <summary>
/// A model of three runs of one task, whose jobs take 4 ms, 3 ms and 6 ms and have a deadline of 5 ms.
/// </summary>
public sealed class TimingRangeTests : IDisposable
{
    private readonly Scratch _model = new();

    public TimingRangeTests()
    {
        WriteRun(
            "",
            milliseconds: 4,
            modeSettings: "other-runs=2,3",
            further: "task log periodic period=10ms host=ecu priority=9\ncompute 1000"
        );
        WriteRun("runs/2/", milliseconds: 3);
        WriteRun("runs/3/", milliseconds: 6);
    }

    public void Dispose() => _model.Dispose();

    [Fact]
    public void Times_are_medians_while_bounds_and_misses_are_the_worst_of_any_run()
    {
        var task = ToolJson("timing", _model.Root).GetProperty("tasks")[0];

        Assert.Equal(0.004m, task.GetProperty("mean_response_s").GetDecimal());
        Assert.InRange(task.GetProperty("mean_response_low_s").GetDecimal(), 0.001m, 0.003m);
        Assert.InRange(task.GetProperty("mean_response_high_s").GetDecimal(), 0.006m, 0.015m);
        Assert.Equal(0.006m, task.GetProperty("bound_s").GetDecimal());
        Assert.Equal(10, task.GetProperty("misses").GetInt32());
        Assert.Equal(1, RunTool("timing", _model.Root, "--require", "unmissed").ExitCode);
    }

    [Fact]
    public void A_parameter_of_a_task_reaches_every_run() =>
        RunTool("timing", _model.Root, "--deadline", "control=7ms", "--require", "proven").Succeeded();

    [Fact]
    public void An_experiment_counts_the_deadlines_that_any_run_misses()
    {
        var point = Experiment.From(Model.Load(_model.Root).AsTraced).Run().Points[0];

        Assert.Equal(1, point.Read(Design.MissedDeadlines));
    }

    [Fact]
    public void A_design_that_overloads_one_run_is_unstable()
    {
        var design = Model.Load(_model.Root).AsTraced.With(Host.Named("ecu").Clock, 50.Percent);

        Fails("CDSE3018", () => Experiment.From(design).Run(), "in run 3");
    }

    [Fact]
    public void A_measure_that_the_other_runs_lack_has_a_warning_and_no_range()
    {
        var response = RealTimeTask.Named("log").ResponseTime.Max;

        var results = Experiment.From(Model.Load(_model.Root).AsTraced).Measure("log", response).Run();

        Assert.Equal(4001.Microseconds, results.Points[0].Read(response));
        Assert.Null(results.Points[0].RangeOf(response));
        Assert.Contains(results.Warnings, warning =>
            warning.Contains("not every run has a value for 'log'", StringComparison.Ordinal)
        );
    }

    // The chain's last member takes 1 ms after the 4 ms of control, and 2 ms under its other name in the other runs.
    [Fact]
    public void A_chain_is_found_by_its_name_although_its_members_differ()
    {
        WriteRun("", milliseconds: 4, modeSettings: "other-runs=2,3", further: ChainTo("motor", milliseconds: 1));
        WriteRun("runs/2/", milliseconds: 4, further: ChainTo("motor-2", milliseconds: 2));
        WriteRun("runs/3/", milliseconds: 4, further: ChainTo("motor-2", milliseconds: 2));

        var chain = ToolJson("timing", _model.Root).GetProperty("chains")[0];
        var point = ToolJson("simulate", _model.Root, "--measure", "max-age:drive").GetProperty("points")[0];

        Assert.Equal(0.006m, chain.GetProperty("max_age_s").GetDecimal());
        Assert.Equal(0.006m, point.GetProperty("measures").EnumerateArray().Last().GetProperty("value_s").GetDecimal());

        static string ChainTo(string task, int milliseconds) =>
            $"write torque\ntask {task} triggered torque host=ecu priority=2\ncompute {milliseconds}000000\nchain "
            + $"drive control {task}";
    }

    private void WriteRun(string folder, int milliseconds, string modeSettings = "", string further = "") =>
        _model.Write(
            $"{folder}outline.compdse",
            $"""
            compdse-model 2
            host ecu cores=1x1GHz scheduler=priority
            topic torque
            mode road duration=100ms {modeSettings}
            task control periodic period=10ms deadline=5ms host=ecu priority=1
            compute {milliseconds}000000
            {further}
            end
            """
        );
}
