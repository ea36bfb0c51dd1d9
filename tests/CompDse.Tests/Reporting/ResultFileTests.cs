using System.Text.Json;

namespace CompDse.Tests;

/// <summary>The CSV and JSON files of results.</summary>
public class ResultFileTests
{
    [Fact]
    public void The_CSV_has_exact_values_and_keeps_names_as_text()
    {
        var experiment = Experiment
            .From(On(Left, Busy(A, 3)))
            .Vary("=cmd()", ["a,\"b\"", "-5", "@x"], (design, _) => design)
            .Measure("power", PowerDraw.Empty.PerHost(500.Watts).Energy);
        var model = WorkloadFingerprint.Of(experiment.Base.Workload);
        var expected =
            "mode,'=cmd(),makespan_s,power_j,model\n"
            + $"default,\"a,\"\"b\"\"\",0.003,1.5,{model}\n"
            + $"default,-5,0.003,1.5,{model}\n"
            + $"default,'@x,0.003,1.5,{model}\n";

        Assert.Equal(expected, experiment.Run().ToCsv());
    }

    [Fact]
    public void The_models_hash_follows_its_events_but_not_its_line_endings()
    {
        using var scratch = new Scratch();
        RunTool("derive", Repository.SampleTraces, "-o", scratch["m"]).Succeeded();
        var json = Experiment.From(Line.AsTraced).Run().ToJson();
        var original = JsonDocument.Parse(json).RootElement.GetProperty("model").GetString();

        scratch.Edit("m/production.events", text => text.ReplaceLineEndings("\r\n"));
        Assert.Equal(original, Hash());

        scratch.Edit("m/production.events", text => text.Replace("write logger ", "write logger 1"));
        Assert.NotEqual(original, Hash());

        string Hash() => ToolJson("simulate", scratch["m"]).GetProperty("model").GetString();
    }
}
