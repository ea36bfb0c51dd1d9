using CompDse.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Testing;
using static CompDse.Generator.Tests.GeneratorTest;

namespace CompDse.Generator.Tests;

public class ModelGeneratorTests
{
    private const string Study = """
        static class Studies
        {
            [CompDse.Experiment]
            static CompDse.Experiment One() => CompDse.Experiment.From(Line.AsTraced);
        }
        """;

    private const string TaskOutline = """
        compdse-model 2
        host ecu cores=2x1GHz:A53 accelerators=1x500MHz:gpu
        process executor host=ecu
        topic speed keeps=last-value
        topic torque capacity=4 when-full=block
        task sensor periodic period=5ms host=ecu
          write speed
        task control sporadic gap=10ms process=executor
          read speed
          write torque
        task actuator triggered torque host=ecu
        chain braking sensor executor actuator
        end
        """;

    [Fact]
    public Task A_model_becomes_typed_names_and_entities()
    {
        var test = new GeneratorTest { TestBehaviors = TestBehaviors.None }.WithModel(Outline);
        test.ExpectGeneratedFile("Model.Line.g.cs");
        return test.RunAsync();
    }

    [Fact]
    public Task Tasks_topics_and_chains_become_typed_names()
    {
        var test = new GeneratorTest { TestBehaviors = TestBehaviors.None }.WithModel(TaskOutline, "Brake");
        test.ExpectGeneratedFile("Model.Brake.g.cs");
        return test.RunAsync();
    }

    [Fact]
    public Task Any_names_of_tasks_topics_and_chains_compile()
    {
        var names = AwkwardNames.All.Concat(["tasks", "topics", "chains"]).Select(Quote);
        var statements = names.SelectMany(name =>
            new[] { $"topic {name}", $"task {name} triggered {name}", $"chain {name} {name}" }
        );
        return new GeneratorTest(
            "class C { object[] all = [Line.Tasks._tasks, Line.Tasks.Topics, Line.Processes.Tasks]; }"
        )
            .WithModel($"compdse-model 2\n{string.Join("\n", statements)}\nend")
            .RunAsync();
    }

    [Fact]
    public Task A_model_with_tasks_cannot_have_the_name_of_their_group() =>
        new GeneratorTest()
            .WithModel(TaskOutline, "Tasks")
            .ExpectErrorAsync("CDSE2004", "/model0/outline.compdse", line: 1);

    [Fact]
    public Task A_process_that_the_model_lacks_is_a_compile_error() =>
        new GeneratorTest("class C { object here = Line.Processes.Scan, gone = Line.Processes.{|CS0117:Overlay|}; }")
            .WithModel(Outline)
            .RunAsync();

    [Fact]
    public Task Any_names_compile_and_leave_the_other_identifiers_as_they_were()
    {
        const string Source =
            "class C { object[] all = [Line.Processes.Scan, Line.Processes._Scan, Line.Hosts.Main, Line.Channels.ScanToDose]; }";
        string[] nearClashes =
        [
            "Scan",
            "scan_to",
            "hosts",
            "equals",
            "process_entities",
            "simulator",
            "_arglist",
            "main_",
        ];
        var names = AwkwardNames.All.Concat(nearClashes).Select(Quote);
        var statements = names.SelectMany(name =>
            new[]
            {
                $"process {name}",
                $"switch {name}",
                $"host {name} cores=1x1GHz",
                $"mode {name}",
                $"channel scan {name}",
                $"channel {name} dose",
                $"map {name} {name} host={name} events=0 cycles=0",
            }
        );

        return new GeneratorTest(Source).WithModel(WithStatements(Outline, statements)).RunAsync();
    }

    [Fact]
    public Task Two_models_can_share_a_project_and_one_can_have_a_namespace() =>
        new GeneratorTest("class C { object[] both = [Line.Modes.Production, Acme.Lab.line2.Modes.Production]; }")
            .WithModel(Outline)
            .WithModel(Outline, "line2", "Acme.Lab")
            .RunAsync();

    [Fact]
    public Task A_model_without_processes_compiles() =>
        new GeneratorTest("class C { object engine = new Line.Simulator(); }")
            .WithModel("compdse-model 1\nmode idle\nend")
            .RunAsync();

    [Theory]
    [InlineData("compdse-model 1", "compdse-model 3", "CDSE2002", 1)]
    [InlineData("compdse-model 1", "", "CDSE2003", 1)]
    [InlineData("channel scan dose", "channel scan doze", "CDSE2003", 8)]
    [InlineData("2x3GHz", "0x3GHz", "CDSE2003", 3)]
    [InlineData("delay=20us", "delay=1e99s", "CDSE2003", 2)]
    [InlineData("cycles=60\nend", "cycl", "CDSE2003", 12)]
    public Task A_bad_model_gives_a_diagnostic_at_its_line(string good, string bad, string id, int line)
    {
        var damaged = Outline.ReplaceLineEndings("\n").Replace(good, bad);
        return new GeneratorTest().WithModel(damaged).ExpectErrorAsync(id, "/model0/outline.compdse", line);
    }

    [Theory]
    [InlineData("my-line", "")]
    [InlineData("class", "")]
    [InlineData("Hosts", "")]
    [InlineData("Line", "Acme..Lab")]
    public Task A_name_that_cannot_be_used_gives_a_diagnostic(string name, string namespaceName) =>
        new GeneratorTest()
            .WithModel(Outline, name, namespaceName)
            .ExpectErrorAsync("CDSE2004", "/model0/outline.compdse", line: 1);

    [Fact]
    public Task Two_models_of_one_name_give_a_diagnostic() =>
        new GeneratorTest()
            .WithModel(Outline)
            .WithModel(Outline, "LINE")
            .ExpectErrorAsync("CDSE2004", "/model1/outline.compdse", line: 1);

    // Too few entry points are an error, and so are too many.
    [Theory]
    [InlineData("")]
    [InlineData("return 0;")]
    [InlineData("static class Program { static void Main() { } }")]
    public Task A_study_program_has_exactly_one_entry_point(string usersEntryPoint)
    {
        var test = new GeneratorTest($"{usersEntryPoint}\n{Study}").WithModel(Outline);
        test.TestState.OutputKind = OutputKind.ConsoleApplication;
        return test.RunAsync();
    }
}
