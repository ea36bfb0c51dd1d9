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

        var changed = RunTool([
            .. Sweep,
            "--work",
            "overlay=500%",
            "--baseline",
            _files["sweep"],
            "--tolerance",
            "10%",
        ]);
        Assert.Equal(1, changed.ExitCode);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Checkpoints_and_worst_cases_give_their_results(string release)
    {
        Open(release);
        AssertHas("sweep", ToolJson([.. Sweep, "--merge", _files["checkpoints/sweep"]]), "points");
        AssertHas("search", ToolJson([.. Search, "--merge", _files["checkpoints/search"]]), "points");
        AssertHas("worst-cases", ToolJson([.. WorstCases, "--merge", _files["checkpoints/worst-cases"]]), "receptions");

        var replayed = ToolJson("wctt", _files["flows.xml"], "--replay", _files["worst-cases/cases.json"]);
        AssertHas("worst-cases", replayed, "receptions");

        void AssertHas(string resultsFolder, JsonElement current, string key)
        {
            using var released = JsonDocument.Parse(File.ReadAllText(_files[$"{resultsFolder}/results.json"]));
            AssertContained(released.RootElement.GetProperty(key), current.GetProperty(key));
        }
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

    // The released files have only the beginning of the HTML report.
    [Theory]
    [MemberData(nameof(Releases))]
    public void Output_is_known_as_the_products_own_and_replaced(string release)
    {
        Open(release);
        var before = Scratch.Snapshot(_files.Root);

        string[] outputs =
        [
            "-o",
            _files["sweep"],
            "--report",
            _files["report.html"],
            "--summary",
            _files["summary.md"],
            "--timeline",
            _files["timeline.json"],
        ];
        RunTool([.. Sweep, "--work", "overlay=50%", .. outputs]).Succeeded();
        RunTool("derive", _files["recorded"], "-o", _files["Line.model"]).Succeeded();
        RunTool("network", "generate", "star", "--nodes", "4", "-o", _files["networks/star.json"]).Succeeded();

        Assert.All(
            ["sweep/results.csv", "report.html", "timeline.json", "Line.model/outline.compdse", "networks/star.json"],
            file => Assert.NotEqual(before[file], File.ReadAllText(_files[file]))
        );
    }

    /// <summary>Asserts that the current JSON has every released value. Later releases may add keys.</summary>
    private static void AssertContained(JsonElement released, JsonElement current)
    {
        if (released.ValueKind == JsonValueKind.Object)
        {
            Assert.All(released.EnumerateObject(), key => AssertContained(key.Value, current.GetProperty(key.Name)));
        }
        else if (released.ValueKind == JsonValueKind.Array && released.GetArrayLength() == current.GetArrayLength())
        {
            var pairs = released.EnumerateArray().Zip(current.EnumerateArray());
            Assert.All(pairs, pair => AssertContained(pair.First, pair.Second));
        }
        else
        {
            Assert.Equal(released.GetRawText(), current.GetRawText());
        }
    }

    private void Open(string release) => _files.Copy(Repository.At($"tests/released/{release}"), "");
}
