using System.Text.Json;
using System.Xml.Linq;
using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>Other people's Amalthea models, against the results that were published with them.</summary>
public sealed class PublishedAmaltheaTests
{
    private const string Models = "../shared/amalthea";

    [Needs(Models)]
    public void Brake_by_wire_has_the_response_times_that_its_file_records()
    {
        var path = PathOf("bbw/NXP_MPC5744P_BBW.amxmi");
        var json = ToolJson("timing", path, "--clock", "ECU_Main=200MHz");

        var published = XDocument
            .Load(path)
            .Descendants("measurements")
            .Where(measurement => measurement.Attribute("task") is not null)
            .ToList();
        Assert.Equal(11, published.Count);
        Assert.All(published, measurement =>
        {
            var task = measurement.Attribute("task").Value.Split('?')[0];
            var microseconds = (decimal)measurement.Descendants("value").First().Attribute("value");
            Assert.Equal(microseconds / 1000, TimeOf(json, task, "bound_s"));
        });
    }

    [Needs(Models)]
    public void WATERS_2019_has_the_published_execution_times()
    {
        var mode = ToolJson("inspect", PathOf("waters2019/mobstr.amxmi")).GetProperty("modes")[0];
        var tasks = mode.GetProperty("tasks")
            .EnumerateArray()
            .Select(task => task.GetProperty("name").GetString())
            .ToHashSet();
        using var results = JsonDocument.Parse(File.ReadAllText(PathOf("waters2019/published-results.json")));

        // The other results are those of single runnables. All are nanoseconds, and rounded down.
        var published = results
            .RootElement.GetProperty("lExecutableResult")
            .EnumerateArray()
            .Where(result => tasks.Contains(NameOf(result)))
            .ToList();
        Assert.Equal(10, published.Count);
        Assert.All(published, result =>
        {
            var nanoseconds = TimeOf(mode, NameOf(result), "max_execution_s") * 1_000_000;
            Assert.InRange(nanoseconds - result.GetProperty("executionUpperBound").GetDecimal(), 0, 1);
        });

        static string NameOf(JsonElement result) => result.GetProperty("executableID").GetString();
    }

    [Needs(Models)]
    public void Democar_is_overloaded_whole_and_split_alike()
    {
        var whole = RunTool("timing", PathOf("democar/democar.amxmi")).Succeeded();

        Assert.Matches(
            "warning CDSE3018: host 'ECU_1' is overloaded: .* 244.2% if every job takes its longest",
            whole.Errors
        );
        Assert.Equal(whole.Output, RunTool("timing", PathOf("democar/split")).Succeeded().Output);
    }

    [Needs(Models)]
    public void The_examples_of_APP4MC_run_and_an_older_schema_is_named()
    {
        var examples = Directory.GetFiles(PathOf("app4mc"), "*.amxmi");

        Assert.Equal(5, examples.Length);
        Assert.All(examples, example =>
            Assert.NotEqual(0, ToolJson("timing", example).GetProperty("tasks").GetArrayLength())
        );
        Assert.Contains("before APP4MC 0.9", RunTool("timing", PathOf("before-app4mc.amxmi")).Errors);
    }

    private static string PathOf(string file) => Repository.At($"{Models}/{file}");
}
