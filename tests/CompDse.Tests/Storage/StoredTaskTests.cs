using System.Text.RegularExpressions;

namespace CompDse.Tests;

public sealed class StoredTaskTests : IDisposable
{
    private const string Outline = "model/outline.compdse";

    private readonly Scratch _scratch = new();

    /// <summary>The model that the manual shows how to write by hand.</summary>
    public static string ManualsExample { get; } =
        Regex
            .Match(
                File.ReadAllText(Path.Combine(Repository.Root, "docs/model-format.md")),
                "(?s)compdse-model 2\n.*?\nend\n"
            )
            .Value;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_manuals_example_has_the_response_times_that_the_manual_states()
    {
        var simulator = new Simulator();
        simulator.Run(Load(ManualsExample).With(Design.RunDuration, 1.Seconds));

        string[] tasks = ["sensor", "control", "actuator"];
        var longest = tasks.Select(name => simulator.Read(RealTimeTask.Named(name).ResponseTime.Max));
        Assert.Equal([1.Milliseconds, 4.Milliseconds, 3.Milliseconds], longest);
    }

    [Fact]
    public void A_mode_without_a_duration_needs_one_from_the_design() =>
        Fails("CDSE3027", () => Makespan(Load(ManualsExample)), "duration");

    [Fact]
    public void A_modes_duration_is_the_length_of_a_run() =>
        Assert.Equal(70.Milliseconds, Makespan(Load(ManualsExample.Replace("\nend", "mode m duration=70ms\nend"))));

    [Fact]
    public void A_model_without_message_times_says_that_it_cannot_be_validated()
    {
        _scratch.Write(Outline, ManualsExample);
        var outcome = RunTool("validate", _scratch["model"]);
        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains("has no traced jobs", outcome.Errors);
    }

    [Fact]
    public void Inspect_shows_the_tasks_topics_and_chains()
    {
        _scratch.Write(Outline, ManualsExample);
        var text = RunTool("inspect", _scratch["model"]).Succeeded().Output;
        Assert.Contains("3 tasks, 2 topics, 1 chain", text);
        Assert.Matches(@"control +control +ecu +every 10 ms +8 ms", text);
        Assert.Contains("sensor -> control -> actuator", text);

        var json = ToolJson("inspect", _scratch["model"]);
        Assert.Equal(0.005, json.GetProperty("modes")[0].GetProperty("tasks")[2].GetProperty("period_s").GetDouble());
        Assert.Equal(4, json.GetProperty("topics")[1].GetProperty("capacity").GetInt32());
    }

    [Theory]
    [InlineData("sensor control actuator", "sensor control")]
    [InlineData("\nend", "topic spare\nend")]
    public void The_fingerprint_changes_with_what_typed_names_stand_for(string before, string after)
    {
        Assert.NotEqual(FingerprintOf(ManualsExample), FingerprintOf(ManualsExample.Replace(before, after)));

        string FingerprintOf(string outline) => Model.Load(_scratch.Write(Outline, outline)).Outline.Fingerprint();
    }

    [Fact]
    public void A_saved_and_loaded_design_gives_the_same_results_and_is_saved_as_the_same_text()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var design = new RandomTaskDesign(seed).Create();
            DesignAsModel.Of(design).Save(_scratch["model"]);
            var loaded = Model.Load(_scratch["model"]);
            loaded.Save(_scratch["copy"]);

            Assert.Equal(Scratch.Snapshot(_scratch["model"]), Scratch.Snapshot(_scratch["copy"]));
            Assert.Equal(RandomTaskDesign.Chain.Spec, Assert.Single(loaded.AsTraced.Workload.TaskSet.Chains));
            var stored = loaded.AsTraced.With(Design.RunDuration, 60.Milliseconds);
            foreach (var mode in design.Workload.Modes)
                Assert.Equal(ResultsOf(design.In(mode)), ResultsOf(stored.In(mode)));
        }
    }

    [Fact]
    public void A_design_that_needs_nothing_new_is_saved_as_version_1()
    {
        DesignAsModel.Of(On(Left, Busy(A, 3))).Save(_scratch["model"]);
        Assert.StartsWith("compdse-model 1\n", File.ReadAllText(_scratch[Outline]));
        Assert.Equal(3.Milliseconds, Makespan(Model.Load(_scratch["model"]).AsTraced));
    }

    [Fact]
    public void A_setting_that_a_model_cannot_hold_is_refused_and_not_dropped() =>
        Fails("CDSE3003", () => DesignAsModel.Of(On(Left, Busy(A, 3)).With(A.Work, 50.Percent)), "work");

    [Fact]
    public void Jobs_take_a_long_list_of_cycles_from_the_file_of_lists_in_order()
    {
        _scratch.Write("model/values.lists", "compdse-lists 1\nlist plan\n100000\n# A comment.\n300000\nend\n");
        var design = Load(ManualsExample.Replace("compute 100000", "compute traced(@plan)"));
        var simulator = new Simulator();
        simulator.Run(design.With(Design.RunDuration, 20.Milliseconds));
        Assert.Equal(2.Milliseconds, simulator.Read(RealTimeTask.Named("sensor").ResponseTime.Mean));
    }

    [Theory]
    [InlineData("list plan\n1\n2", "values.lists", 4, "cut off")]
    [InlineData("list plan\n1\n2,5\nend", "values.lists", 4, "not a number of cycles")]
    [InlineData("list plan\nend", "values.lists", 2, "empty")]
    [InlineData("list plans\n1\nend", "outline.compdse", 9, "'plans'")]
    public void A_mistake_in_a_list_is_reported_at_its_line(string lists, string file, int line, string mention)
    {
        _scratch.Write("model/values.lists", $"compdse-lists 1\n{lists}\n");
        var outline = ManualsExample.Replace("compute 100000", "compute traced(@plan)");
        var error = Assert.Throws<CompDseException>(() => Load(outline));
        Assert.Contains(mention, error.Message);
        Assert.Equal((file, line), (Path.GetFileName(error.File), error.Line));
    }

    [Theory]
    [InlineData("compdse-model 2", "compdse-model 1", 5, "'compdse-model 2'")]
    [InlineData("period=5ms", "period=0", 8, "above zero")]
    [InlineData("period=5ms", "period=5 ms", 8, "'ms' is no setting")]
    [InlineData("period=5ms", "", 8, "lacks the setting 'period'")]
    [InlineData("period=5ms", "period=5ms jiter=1ms", 8, "'jitter'")]
    [InlineData("sensor periodic", "sensor", 8, "what releases it")]
    [InlineData("sensor periodic", "sensor cyclic", 8, "no release 'cyclic'")]
    [InlineData("host=ecu priority=1", "host=ecu2", 8, "'ecu'")]
    [InlineData("compute 100000", "compute 1ms", 9, "frequency")]
    [InlineData("compute 100000", "compute 100,000", 9, "ambiguous")]
    [InlineData("compute 100000", "compute 100 000", 9, "one number of cycles")]
    [InlineData("compute 100000", "compute uniform(9, 1)", 9, "least value first")]
    [InlineData("compute 100000", "compute uniform(9)", 9, "uniform(LEAST,MOST)")]
    [InlineData("compute 100000", "compute 9 A53=5", 9, "no kind of core or accelerator 'A53'")]
    [InlineData("compute 100000", "compute traced(@plan)", 9, "values.lists is missing")]
    [InlineData("read speed", "read sped", 13, "'speed'")]
    [InlineData(" when-full=drop-oldest", "", 6, "when-full=")]
    [InlineData("task control", "task sensor", 12, "other settings")]
    [InlineData("triggered torque", "triggered torque offset=1ms", 17, "no offset")]
    [InlineData("write torque size=4B", "", 17, "nothing writes")]
    [InlineData("sensor control actuator", "sensor actuator", 20, "no data passes")]
    [InlineData("sensor control actuator", "sensor contrl", 20, "'control'")]
    [InlineData("\nend", "compute 5\nend", 21, "below its task")]
    [InlineData("\nend", "process p\ntask t timer process=p number=0 period=1ms\nend", 22, "no event sets")]
    [InlineData("\nend", "process p workers=2\nend", 21, "runs no task")]
    [InlineData("\nend", "", 21, "cut off")]
    public void A_mistake_is_reported_at_its_line(string good, string bad, int line, string mention)
    {
        var error = Assert.Throws<CompDseException>(() => Load(ManualsExample.Replace(good, bad)));
        Assert.Contains(mention, error.Message);
        Assert.Equal((_scratch[Outline], line), (error.File, error.Line));
    }

    [Theory]
    [InlineData("host h cores=1x1GHz scheduler=edf")]
    [InlineData("host h cores=1x1GHz:A53")]
    [InlineData("host h cores=1x1GHz accelerators=1x1GHz:gpu")]
    [InlineData("process p workers=2")]
    [InlineData("channel a b capacity=2")]
    [InlineData("task t once")]
    public void Version_1_refuses_what_only_version_2_can_say(string statement) =>
        Assert.Equal(2, Fails("CDSE2003", () => Load($"compdse-model 1\n{statement}\nend"), "needs version 2").Line);

    private static List<object> ResultsOf(Design design)
    {
        var simulator = new Simulator();
        List<object> results = [simulator.Run(design), simulator.Read(RandomTaskDesign.Chain.DataAge.Max)];
        foreach (var task in design.TaskGraph.Tasks.Select(node => new RealTimeTask(node.Spec)))
        {
            if (task.Spec.Settings.Deadline is not null)
                results.Add(simulator.Read(task.DeadlineMisses));
            results.Add(simulator.Read(task.Throughput));
        }

        foreach (var process in simulator.Entities)
            results.Add((process.EndTime, process.BusyTime, process.ReadyTime));
        return results;
    }

    private Design Load(string outline) => Model.Load(_scratch.Write(Outline, outline)).AsTraced;
}
