using System.Text;

namespace CompDse.Tests;

/// <summary>Whatever command a file is given to, the message names the file's real format.</summary>
public sealed class FormatTests : IDisposable
{
    private static readonly string Released = Repository.At("tests/released/0.1.0");

    private readonly Scratch _files = new();

    public static TheoryData<string> TextFormats => [.. FormatSamples.Texts.Keys];

    public static TheoryData<string> BinaryFormats => [.. FormatSamples.Binaries.Keys];

    public void Dispose() => _files.Dispose();

    [Theory]
    [MemberData(nameof(TextFormats))]
    public void Every_command_names_a_foreign_text_format(string words) =>
        AssertEveryCommandSays(words, _files.Write("input", FormatSamples.Texts[words]));

    [Theory]
    [MemberData(nameof(BinaryFormats))]
    public void Every_command_names_a_foreign_binary_format(string words) =>
        AssertEveryCommandSays(words, Write("input", FormatSamples.Binaries[words]));

    [Theory]
    [InlineData("input.csv")]
    [InlineData("input.xml")]
    [InlineData("input.uml")]
    [InlineData("perf.txt")]
    public void A_misleading_name_changes_nothing(string name) =>
        AssertEveryCommandSays("Zipkin", _files.Write(name, FormatSamples.Texts["Zipkin"]));

    [Theory]
    [InlineData("Jaeger")]
    [InlineData("Amalthea")]
    public void A_format_is_recognised_in_any_encoding_and_inside_gzip(string words)
    {
        var text = FormatSamples.Texts[words];
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            AssertEveryCommandSays(words, Write("input", encoding.GetBytes(text)));

            byte[] withMark = [.. encoding.Preamble, .. encoding.GetBytes(text)];
            AssertEveryCommandSays(words, Write("input", FormatSamples.Packed(withMark)));
        }
    }

    [Theory]
    [InlineData("""{"shopping": ["milk"]}""")]
    [InlineData("<shopping><milk/></shopping>")]
    [InlineData("\u0001\u0002\u0003 milk")]
    public void An_unknown_file_gets_one_message(string text) =>
        AssertEveryCommandSays("does not know the format", _files.Write("input", text));

    [Theory]
    [InlineData("inspect")]
    [InlineData("wctt")]
    public void Plain_prose_is_unknown_too(string command) =>
        AssertRefused(RunTool(command, _files.Write("notes.txt", "Buy milk.\n")), "does not know the format");

    [Theory]
    [InlineData("wctt", "networks/star.json", "'compdse network'")]
    [InlineData("simulate", "flows.xml", "'compdse wctt'")]
    [InlineData("network validate", "flows.xml", "'compdse wctt'")]
    [InlineData("network calibrate", "networks/traffic.json", "GeNSim")]
    [InlineData("simulate", "traces/production/main/status.csv", "status trace")]
    [InlineData("simulate", "Line.model/production.events", "Give the folder")]
    [InlineData("wctt", "Line.model", "derived model")]
    [InlineData("wctt", "traces", "folder of traces")]
    [InlineData("inspect", "networks/delays.csv", "'compdse network calibrate'")]
    [InlineData("inspect", "sweep/results.json", "--baseline")]
    [InlineData("inspect", "sweep/results.csv", "table of results")]
    [InlineData("inspect", "worst-cases/cases.json", "--replay")]
    [InlineData("inspect", "traces/production/rt/host.json", "settings of a trace")]
    public void One_of_our_formats_is_sent_to_its_command(string command, string file, string words) =>
        AssertRefused(RunTool([.. command.Split(' '), Path.Combine(Released, file)]), words);

    [Fact]
    public void A_model_is_no_folder_of_traces() =>
        AssertRefused(RunTool("derive", $"{Released}/Line.model", "-o", _files["model"]), "derived model");

    [Fact]
    public void A_CTF_trace_by_itself_is_no_folder_of_traces()
    {
        var trace = new CtfWriter(_files["ctf"], "event { name = e; };").Event(0, 1, 0, "p", 7).Save();
        AssertRefused(RunTool("derive", trace, "-o", _files["model"]), "other trace points into TRACES/<mode>/<host>/");
    }

    [Theory]
    [InlineData("traces/production/rt/execution.csv", "derive")]
    [InlineData("traces/production/rt/status.csv", "derive")]
    [InlineData("traces/production/rt/host.json", "derive")]
    [InlineData("traces/tracepoints.json", "derive")]
    [InlineData("Line.model/outline.compdse", "validate")]
    [InlineData("Line.model/production.events", "validate")]
    [InlineData("Line.model/production.times", "validate")]
    public void A_Git_LFS_pointer_in_a_folder_is_named_with_its_cure(string file, string command)
    {
        _files.Copy($"{Released}/traces", "traces");
        _files.Copy($"{Released}/Line.model", "Line.model");
        _files.Write(file, FormatSamples.LfsPointer);

        var outcome =
            command == "derive"
                ? RunTool(command, _files["traces"], "-o", _files["new"])
                : RunTool(command, _files["Line.model"]);

        AssertRefused(outcome, "git lfs pull");
        Assert.Contains($"{Path.GetFileName(file)}: error", outcome.Errors);
    }

    [Theory]
    [InlineData("metadata")]
    [InlineData("channel_0")]
    public void A_Git_LFS_pointer_in_a_CTF_trace_is_named_with_its_cure(string file)
    {
        new CtfWriter(_files.Root, "event { name = e; };").Event(0, 1, 0, "p", 7).Save();
        _files.Write(file, FormatSamples.LfsPointer);
        AssertRefused(RunTool("inspect", _files.Root), "git lfs pull");
    }

    [Theory]
    [InlineData("board.log", "Git LFS pointer")]
    public void A_host_that_lacks_a_trace_is_told_what_its_other_files_are(string file, string words)
    {
        using var traces = new TraceFolder();
        traces.Process("a").Main(0, 1);
        traces.Scratch.Write($"traces/m/h/{file}", FormatSamples.Texts[words]);
        Fails("CDSE1001", traces.Derive, $"'{file}' is a {words}");
    }

    [Theory]
    [InlineData("networks/star.json", "hosts", 3)]
    [InlineData("flows.xml", "flows", 2)]
    public void A_network_may_be_packed_and_have_any_name(string file, string key, int count)
    {
        var packed = Write("network.gz", FormatSamples.Packed(File.ReadAllBytes(Path.Combine(Released, file))));
        Assert.Equal(count, ToolJson("inspect", packed).GetProperty(key).GetInt32());
    }

    [Fact]
    public void Comments_may_come_before_a_topology()
    {
        var path = _files.Write(
            "star.json",
            "// The lab.\n/* \"traceEvents\": { */\n" + File.ReadAllText($"{Released}/networks/star.json")
        );
        Assert.Equal("Star", Network.Load(path).Name);
    }

    [Theory]
    [InlineData("/* Sizes are in bytes. */\nTSN_Stream a\n", "a list of TSN streams")]
    [InlineData("Run 7\n\"Time (s)\";Size [B];Delay (us)\n", "a table of delays")]
    public void Comments_and_units_do_not_hide_a_format(string text, string words) =>
        AssertRefused(RunTool("simulate", _files.Write("input", text)), words);

    [Needs("../shared/can")]
    public void Real_CAN_databases_are_named()
    {
        var files = Directory.GetFiles(Repository.At("../shared/can"), "*.dbc");
        Assert.NotEmpty(files);
        Assert.All(files, file => AssertRefused(RunTool("inspect", file), "DBC"));
    }

    private static void AssertRefused(Outcome outcome, string words)
    {
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("error CDSE1022", outcome.Errors);
        Assert.Contains(words, outcome.Errors);
    }

    private void AssertEveryCommandSays(string words, string file)
    {
        var output = _files["output"];
        string[][] commands =
        [
            ["inspect", file],
            ["derive", file, "-o", output],
            ["new", output, "--traces", file],
            ["new", output, "--model", file],
            ["simulate", file],
            ["search", file],
            ["validate", file],
            ["validate", $"{Released}/Line.model", file],
            ["omnet", file, "-o", output],
            ["wctt", file],
            ["network", "validate", file],
            ["network", "convert", file],
            ["network", "calibrate", file],
        ];
        Assert.All(commands, command => AssertRefused(RunTool(command), words));
    }

    private string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(_files[name], bytes);
        return _files[name];
    }
}
