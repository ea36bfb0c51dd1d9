using System.Text.Json;

namespace CompDse.Tests;

/// <summary>Compares a model of tasks with the figures that it keeps of its trace.</summary>
public sealed class TaskValidationTests : IDisposable
{
    // In each 10 ms, 'sensor' runs from 0 to 1 ms and 'control' from 1 to 4 ms. The observed figures differ on purpose.
    private const string Outline = """
        compdse-model 2
        host ecu cores=1x100MHz scheduler=priority
        topic speed
        mode run duration=100ms
        task sensor periodic period=10ms host=ecu priority=1
          compute 100000
          write speed
        task control triggered speed host=ecu priority=2
          compute 300000
        chain braking sensor control
        observed run task control jobs=8 last-end=80ms mean-response=2ms p99-response=4ms max-response=6ms
        observed run task sensor jobs=10 last-end=91ms
        observed run topic speed written=10 taken=8
        observed run chain braking instances=8 mean-age=5ms p99-age=5ms max-age=8ms
        end
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_end_of_the_last_job_is_compared_in_place_of_the_duration()
    {
        var json = ToolJson("validate", Saved(Outline));

        Assert.Equal(0.091m, Number(json, "traced_s"));
        Assert.Equal(0.094m, Number(json, "simulated_s"));
        Assert.Equal(0.1m, Number(json.GetProperty("modes")[0], "duration_s"));
    }

    [Fact]
    public void Tasks_topics_and_chains_have_their_traced_and_simulated_figures()
    {
        var mode = ToolJson("validate", Saved(Outline)).GetProperty("modes")[0];

        var control = mode.GetProperty("tasks")[0];
        Assert.Equal(8, Number(control, "traced_jobs"));
        Assert.Equal(10, Number(control, "simulated_jobs"));
        Assert.Equal(0.002m, Number(control, "traced_mean_response_s"));
        Assert.Equal(0.003m, Number(control, "simulated_mean_response_s"));
        Assert.False(mode.GetProperty("tasks")[1].TryGetProperty("traced_mean_response_s", out _));
        Assert.Equal(10, Number(mode.GetProperty("topics")[0], "simulated_written"));
        Assert.Equal(10, Number(mode.GetProperty("topics")[0], "simulated_taken"));

        var chain = mode.GetProperty("chains")[0];
        Assert.Equal(10, Number(chain, "simulated_instances"));
        Assert.Equal(0.004m, Number(chain, "simulated_p99_age_s"));
        Assert.Equal(0.014m, Number(chain, "simulated_max_reaction_s"));
    }

    [Fact]
    public void The_text_shows_the_errors_of_the_design_with_its_what_ifs()
    {
        var text = RunTool("validate", Saved(Outline), "--clock", "ecu=200MHz").Succeeded().Output;

        Assert.Contains("end of the last job", text);
        Assert.Matches(@"control +8 +10 +\+25\.0% +2\.0000 ms +1\.5000 ms +-25\.0%", text);
        Assert.DoesNotContain("error in replay", text);
    }

    [Fact]
    public void A_saved_model_keeps_its_observations()
    {
        Model.Load(Saved(Outline)).Save(_scratch["copy"]);

        var saved = File.ReadAllLines(_scratch["copy/outline.compdse"]);
        Assert.Equal(Outline.ReplaceLineEndings("\n").Split('\n').Where(IsObservation), saved.Where(IsObservation));
        Assert.Matches(@"control +8 +2\.0000 ms", RunTool("inspect", _scratch["copy"]).Succeeded().Output);

        static bool IsObservation(string line) => line.StartsWith("observed", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("task sensor jobs", "task sensr jobs", "sensr")]
    [InlineData("task sensor jobs", "task control jobs", "twice")]
    [InlineData("run topic", "run queue", "queue")]
    [InlineData(" p99-age=5ms", "", "p99-age")]
    public void A_wrong_observation_is_refused(string text, string replacement, string mention)
    {
        var folder = Saved(Outline.Replace(text, replacement, StringComparison.Ordinal));

        Assert.Contains(mention, Assert.Throws<CompDseException>(() => Model.Load(folder)).Message);
    }

    [Fact]
    public void A_summary_has_the_percentile_of_the_nearest_rank()
    {
        var descending = Enumerable.Range(1, 200).Reverse().Select(number => 2L * number);

        Assert.Equal(new(Mean: 201, P99: 396, Max: 400), TimeSummary.Of(descending));
        Assert.Null(TimeSummary.Of([]));
    }

    private static decimal Number(JsonElement json, string key) => json.GetProperty(key).GetDecimal();

    private string Saved(string outline)
    {
        _scratch.Write("model/outline.compdse", outline);
        return _scratch["model"];
    }
}
