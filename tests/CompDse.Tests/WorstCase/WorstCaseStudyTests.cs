using System.Text.Json;
using WorstCaseSample;

namespace CompDse.Tests;

/// <summary>Runs the sample: as a study, or for a named network through <see cref="WorstCaseStudy.Run"/>.</summary>
public class WorstCaseStudyTests
{
    [Fact]
    public void Its_experiments_match_their_committed_baseline()
    {
        var output = Run("--baseline", Repository.At("samples/WorstCase/baseline")).Succeeded().Output;

        Assert.Contains("all checks passed", output);
    }

    [Fact]
    public void It_gives_what_the_library_gives_for_the_same_budget_and_seed()
    {
        var expected = SampleNetworks.All["automotive"]().FindWorstCases(runs: 100, seed: 7).ToJson();

        var printed = Run("automotive", "--runs", "100", "--seed", "7", "--json").Succeeded().Output;

        Assert.Equal(70, JsonDocument.Parse(printed).RootElement.GetProperty("receptions").GetArrayLength());
        Assert.Equal(expected, printed.TrimEnd());
    }

    [Fact]
    public void It_exports_a_named_reception_to_INET()
    {
        using var scratch = new Scratch();

        var outcome = Run("automotive", "--runs", "20", "--reception", "video0", "--inet", scratch["project"])
            .Succeeded();

        Assert.Contains("the worst case of video0:ecu11 as an INET project", outcome.Errors);
        var settings = File.ReadAllText(scratch["project/omnetpp.ini"]);
        var topology = File.ReadAllText(scratch["project/src/Topology.ned"]);
        Assert.Contains("Shaper", settings + topology);
    }

    [Fact]
    public void A_mistake_is_one_line_and_exit_code_2()
    {
        var outcome = Run("automotive", "--reception", "vidoe0:ecu11");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches(@"\A[^\n]*error CDSE3001: .*video0:ecu11[^\n]*\n\z", outcome.Errors);
    }

    [Fact]
    public void Help_lists_the_options_of_wctt() =>
        Assert.Contains("--reception FLOW:TARGET", Run("automotive", "--help").Succeeded().Output);

    private static Outcome Run(params string[] arguments) =>
        Shell.Run(".", "dotnet", [typeof(SampleNetworks).Assembly.Location, .. arguments]);
}
