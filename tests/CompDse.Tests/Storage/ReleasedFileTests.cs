using System.Text.Json;

namespace CompDse.Tests;

/// <summary>
/// <c>tests/released</c> has a file of every format as each release wrote it. None may ever be changed or written
/// again. Each test works on a copy.
/// </summary>
public sealed class ReleasedFileTests : IDisposable
{
    private readonly Scratch _files = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Repository.At("tests/released")).Select(Path.GetFileName)];

    private string[] Sweep =>
        [
            "simulate",
            _files["Line.model"],
            "--cores",
            "main=1,2",
            "--measure",
            "utilisation:main",
            "--core-power",
            "*=1W:7W",
        ];

    private string[] Search => ["search", _files["Line.model"], "--cores", "*=1,2", "--evaluations", "4"];

    private string[] WorstCases => ["wctt", _files["flows.xml"], "--runs", "20"];

    public void Dispose() => _files.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_model_opens_whole(string release)
    {
        Open(release);
        Model.Load(_files["Line.model"]).Save(_files["again"]);
        Assert.Equal(Scratch.Snapshot(_files["Line.model"]), Scratch.Snapshot(_files["again"]));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Traces_and_their_settings_are_derived(string release)
    {
        Open(release);
        var stored = Model.Load(_files["Line.model"]).AsTraced;
        var derived = Derive(_files["traces"]).AsTraced;
        Assert.Equal(stored.Workload.Channels, derived.Workload.Channels);
        Assert.Equal([2.096.GHz, 2.096.GHz], derived.Platform.Host("rt").CoreFrequencies);
        Assert.Equal(168_894, RecordingFolder.Reads(Derive(_files["recorded"]), "wc", from: "seq").Sum());
    }

    // The tolerance leaves room to correct the engine. A point or a measure that was not read would fail all the same.
    [Theory]
    [MemberData(nameof(Releases))]
    public void Results_serve_as_baselines(string release)
    {
        Open(release);
        Assert.Equal(0, RunTool([.. Sweep, "--baseline", _files["sweep"], "--tolerance", "10%"]).ExitCode);
        Assert.Equal(0, RunTool([.. Search, "--baseline", _files["search"], "--tolerance", "10%"]).ExitCode);
        Assert.Equal(
            1,
            RunTool([.. Sweep, "--work", "overlay=500%", "--baseline", _files["sweep"], "--tolerance", "10%"]).ExitCode
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Checkpoints_and_worst_cases_give_their_results(string release)
    {
        Open(release);
        AssertHas("sweep", ToolJson([.. Sweep, "--merge", _files["checkpoints/sweep"]]), "points");
        AssertHas("search", ToolJson([.. Search, "--merge", _files["checkpoints/search"]]), "points");
        AssertHas("worst-cases", ToolJson([.. WorstCases, "--merge", _files["checkpoints/worst-cases"]]), "receptions");
        AssertHas(
            "worst-cases",
            ToolJson("wctt", _files["flows.xml"], "--replay", _files["worst-cases/cases.json"]),
            "receptions"
        );

        void AssertHas(string results, JsonElement now, string key) =>
            AssertWithin(
                JsonDocument.Parse(File.ReadAllText(_files[$"{results}/results.json"])).RootElement.GetProperty(key),
                now.GetProperty(key)
            );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Networks_open_whole(string release)
    {
        Open(release);
        Network.Load(_files["networks/star.xml"]).Save(_files["again/star.json"]);
        Network.Load(_files["networks/star.json"]).Save(_files["again/star.xml"]);
        Traffic.Load(_files["networks/traffic.json"]).Save(_files["again/traffic.json"]);
        Assert.All(["star.json", "star.xml", "traffic.json"], file =>
            Assert.Equal(File.ReadAllText(_files[$"networks/{file}"]), File.ReadAllText(_files[$"again/{file}"]))
        );
    }

    // Of the report, only the beginning is kept.
    [Theory]
    [MemberData(nameof(Releases))]
    public void Output_is_known_as_the_products_own_and_replaced(string release)
    {
        Open(release);
        var before = Scratch.Snapshot(_files.Root);

        RunTool([
                .. Sweep,
                "--work",
                "overlay=50%",
                "-o",
                _files["sweep"],
                "--report",
                _files["report.html"],
                "--summary",
                _files["summary.md"],
                "--timeline",
                _files["timeline.json"],
            ])
            .Succeeded();
        RunTool("derive", _files["recorded"], "-o", _files["Line.model"]).Succeeded();
        RunTool("network", "generate", "star", "--nodes", "4", "-o", _files["networks/star.json"]).Succeeded();

        Assert.All(
            ["sweep/results.csv", "report.html", "timeline.json", "Line.model/outline.compdse", "networks/star.json"],
            file => Assert.NotEqual(before[file], File.ReadAllText(_files[file]))
        );
    }

    /// <summary>Later releases may add keys.</summary>
    private static void AssertWithin(JsonElement then, JsonElement now)
    {
        if (then.ValueKind == JsonValueKind.Object)
            Assert.All(then.EnumerateObject(), key => AssertWithin(key.Value, now.GetProperty(key.Name)));
        else if (then.ValueKind == JsonValueKind.Array && then.GetArrayLength() == now.GetArrayLength())
            Assert.All(then.EnumerateArray().Zip(now.EnumerateArray()), pair => AssertWithin(pair.First, pair.Second));
        else
            Assert.Equal(then.GetRawText(), now.GetRawText());
    }

    private void Open(string release) => _files.Copy(Repository.At($"tests/released/{release}"), "");
}
