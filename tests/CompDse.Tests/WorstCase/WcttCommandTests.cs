using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using static CompDse.Tests.FlowFixtures;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary><c>compdse wctt</c>: its verdicts, its stored files, its export to INET and its report.</summary>
public sealed class WcttCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public WcttCommandTests()
    {
        _scratch.Write("cabin.xml", ImportTests.Wopanet);
        _scratch.Write("streams.txt", Streams());
    }

    /// <summary>Streams whose bounds are out of reach, so that a search uses its budget.</summary>
    public static string Streams() => string.Concat(Enumerable.Range(0, 80).Select(StreamText));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_missed_deadline_fails_only_if_that_is_asked_for()
    {
        var plain = RunTool("wctt", _scratch["cabin.xml"]).Succeeded();
        Assert.Contains("1 proven met, 1 seen missed", plain.Output);
        Assert.Contains("no guarantee", plain.Output);

        var strict = RunTool("wctt", _scratch["cabin.xml"], "--require", "unmissed");
        Assert.Equal(1, strict.ExitCode);
        Assert.Contains("cabin.xml(9)", strict.Errors);
    }

    // At a byte a microsecond, door takes 100 us on a link and light 200 us. Each crosses two links and the switch's 7
    // us, and may wait once for the other.
    [Theory]
    [InlineData("door", @"door +c +407\.0", "light")]
    [InlineData("light:c", @"light +c +507\.0", "door")]
    public void A_named_reception_is_the_only_one_listed(string reception, string row, string other)
    {
        var output = RunTool("wctt", _scratch["cabin.xml"], "--reception", reception).Succeeded().Output;

        Assert.Matches(row, output);
        Assert.DoesNotMatch($"(?m)^{other} ", output);
    }

    [Fact]
    public void An_unknown_reception_is_refused_with_the_nearest_name()
    {
        var outcome = RunTool("wctt", _scratch["cabin.xml"], "--reception", "dor:c");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("door:c", outcome.Errors);
    }

    [Fact]
    public void The_INET_project_is_of_the_missed_deadline_unless_another_reception_is_named()
    {
        string[] export = ["wctt", _scratch["cabin.xml"], "--inet", _scratch["project"]];

        Assert.Contains("worst case of light:c", RunTool(export).Succeeded().Errors);
        Assert.Contains("worst case of door:c", RunTool([.. export, "--reception", "door"]).Errors);

        var messages = File.ReadLines(_scratch["project/traffic.txt"])
            .Select(line => line.Split(' '))
            .Where(words => words[0] == "message");
        Assert.Equal(["175", "75"], messages.Select(words => words[3]).Distinct().Order(StringComparer.Ordinal));
        Assert.True(File.Exists(_scratch["project/Makefile"]));
    }

    [Needs(NeedsAttribute.Inet, "make")]
    public void Real_INET_gives_the_latency_of_the_exported_reception()
    {
        RunTool("wctt", _scratch["cabin.xml"], "--inet", _scratch["project"], "--reception", "door").Succeeded();

        var output = OmnetProgram.Make(_scratch["project"], "run").Output;

        var seconds = Regex.Match(output, @"The worst case's latency is (\S+) s").Groups[1].Value;
        Assert.Equal(407e-6, double.Parse(seconds, CultureInfo.InvariantCulture), 1e-9);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("nsga2-order")]
    [InlineData("long")]
    public void Stored_conditions_give_the_same_latencies_again(string method)
    {
        string[] search = ["wctt", _scratch["streams.txt"], "--runs", "400", "--method", method];
        var found = ToolJson([.. search, "-o", _scratch["out"]]);
        var again = ToolJson("wctt", _scratch["streams.txt"], "--replay", _scratch["out/cases.json"]);

        Assert.Equal(Observed(found), Observed(again));
        Assert.Contains(
            "another network",
            RunTool("wctt", _scratch["cabin.xml"], "--replay", _scratch["out/cases.json"]).Errors
        );

        static List<decimal> Observed(JsonElement results)
        {
            var receptions = results.GetProperty("receptions").EnumerateArray();
            return [.. receptions.Select(reception => reception.GetProperty("observed_s").GetDecimal())];
        }
    }

    [Theory]
    [InlineData("default", 3000)]
    [InlineData("nsga2-order", 2300)]
    [InlineData("minimal", 600)]
    [InlineData("long", 300)]
    public void A_search_that_is_cut_short_resumes_to_the_same_files(string method, int runs)
    {
        string[] search = ["wctt", _scratch["streams.txt"], "--runs", $"{runs}", "--method", method];
        RunTool([.. search, "--checkpoint", _scratch["saved"], "-o", _scratch["whole"]]).Succeeded();
        var file = Directory.GetFiles(_scratch["saved"]).Single();
        var whole = File.ReadAllText(file);
        foreach (var share in new[] { 0.7, 1 })
        {
            File.WriteAllText(file, whole[..(int)(whole.Length * share)]);
            RunTool([.. search, "--checkpoint", _scratch["saved"], "-o", _scratch["resumed"]]).Succeeded();
            Assert.Equal(Scratch.Snapshot(_scratch["whole"]), Scratch.Snapshot(_scratch["resumed"]));
        }
    }

    [Fact]
    public void Shards_share_the_budget_and_the_worst_of_all_counts()
    {
        string[] search = ["wctt", _scratch["streams.txt"], "--runs", "90", "--method", "minimal"];
        foreach (var shard in new[] { "1/3", "2/3", "3/3" })
            RunTool([.. search, "--shard", shard, "-o", _scratch["shards"]]).Succeeded();

        var merged = ToolJson([.. search, "--merge", _scratch["shards"]]);

        var curve = merged.GetProperty("curve").EnumerateArray().ToList();
        var ofOneShard = curve[^2];
        var ofAllShards = curve[^1];
        Assert.Equal(30, ofOneShard.GetProperty("runs").GetInt32());
        Assert.Equal(90, ofAllShards.GetProperty("runs").GetInt32());
        Assert.True(ofAllShards.GetProperty("amtt_s").GetDouble() > ofOneShard.GetProperty("amtt_s").GetDouble());
        Assert.Equal(2, RunTool([.. search, "--seed", "2", "--merge", _scratch["shards"]]).ExitCode);
    }

    [Needs("chromium")]
    public void The_report_draws_a_timeline_and_names_stay_text()
    {
        string[] names =
        [
            "</script><script>console.log(1)</script>",
            "<img src=x onerror=console.log(2)>",
            .. AwkwardNames.All[8..12],
        ];
        var flows = names.Select((name, index) => Periodic(name, index % 2 == 0 ? X : Y, trafficClass: index % 3));
        _scratch.Write("report.html", Star.Add(flows).FindWorstCases(200).ToHtml());

        var page = Browser.Show(_scratch, "report.html");

        Assert.Equal(3, Regex.Count(page, "<svg"));
        Assert.DoesNotContain("<img", page);
        Assert.All([.. names, ">the message<", ">more urgent<", "no guarantee"], text =>
            Assert.Contains(text, WebUtility.HtmlDecode(page))
        );
    }

    private static string StreamText(int number) =>
        $"""
            TSN_Stream f{number}
            f{number}.source = e{number % 5}
            f{number}.period = {400_000 << (number % 3)}
            f{number}.maxFrameSize = {100 + (number * 17)}
            f{number}.trafficClass = TC{number % 8}
            f{number}.path = e{number % 5} s{number % 5 % 2} core r{number % 3}

            """;
}
