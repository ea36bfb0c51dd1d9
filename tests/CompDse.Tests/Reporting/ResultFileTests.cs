using System.Text.Json;

namespace CompDse.Tests;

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
        Assert.Equal(
            $"mode,'=cmd(),makespan_s,power_j,model\ndefault,\"a,\"\"b\"\"\",0.003,1.5,{model}\ndefault,-5,0.003,1.5,{model}\ndefault,'@x,0.003,1.5,{model}\n",
            experiment.Run().ToCsv()
        );
    }

    [Fact]
    public void The_models_hash_follows_its_events_but_not_its_line_endings()
    {
        using var scratch = new Scratch();
        RunTool("derive", Repository.SampleTraces, "-o", scratch["m"]).Succeeded();
        string Hash() => ToolJson("simulate", scratch["m"]).GetProperty("model").GetString();
        var original = JsonDocument
            .Parse(Experiment.From(Line.AsTraced).Run().ToJson())
            .RootElement.GetProperty("model")
            .GetString();

        scratch.Edit("m/production.events", text => text.ReplaceLineEndings("\r\n"));
        Assert.Equal(original, Hash());
        scratch.Edit("m/production.events", text => text.Replace("write logger ", "write logger 1"));
        Assert.NotEqual(original, Hash());
    }
}
