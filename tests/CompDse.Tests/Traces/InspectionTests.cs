namespace CompDse.Tests;

/// <summary>
/// <c>inspect</c> says that nothing is wrong only of traces that <c>derive</c> takes whole and without a warning.
/// </summary>
public sealed class InspectionTests : IDisposable
{
    private const string Clean = "Nothing is wrong";

    private readonly TraceFolder _traces = new();

    private Scratch Files => _traces.Scratch;

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void Nothing_is_wrong_with_whole_traces() => Assert.Contains(Clean, Inspect(WholeTraces()));

    [Fact]
    public void Whole_traces_come_with_the_model_that_they_give()
    {
        var traces = WholeTraces();

        var survey = ToolJson("inspect", traces);

        Assert.True(survey.GetProperty("derivable").GetBoolean());
        Assert.Equal("a", survey.GetProperty("model").GetProperty("processes")[0].GetString());
        Assert.Contains("gives a model of 1 mode, 1 host", Inspect(traces));
    }

    [Theory]
    [InlineData("m")]
    [InlineData("m/h")]
    [InlineData("m/h/status.csv")]
    public void A_part_of_the_traces_is_said_to_be_only_a_part(string part)
    {
        var text = Inspect(Path.Combine(WholeTraces(), part));
        Assert.DoesNotContain(Clean, text);
        Assert.Contains("'compdse derive' needs an execution trace and a status trace", text);
    }

    [Fact]
    public void The_warnings_are_those_of_derive()
    {
        _traces.Process("a", mode: "day").Main(0, 3).Runs(0, 3);
        _traces.Process("a", mode: "night").Main(0, 5).Runs(0, 5);
        Files.Write("traces/day/h/host.json", """{"cores": 2}""");
        Files.Write("traces/night/h/host.json", """{"cores": 4}""");

        var warnings = RunTool("derive", _traces.Write(), "-o", Files["model"]).Succeeded().Errors;

        Assert.Contains("cores", warnings);
        Assert.EndsWith(warnings, Inspect(Files["traces"]));
    }

    [Fact]
    public void A_host_with_only_an_execution_trace_in_CTF_is_refused()
    {
        WriteCtf("traces/m/h/ust");
        Assert.Contains("error CDSE1001: this host has no status trace", RunTool("inspect", Files["traces"]).Errors);
    }

    [Fact]
    public void Metadata_without_streams_is_reported()
    {
        File.Delete(Path.Combine(WriteCtf("ctf"), "channel_0"));
        Assert.Contains("warning CDSE1023: this CTF trace has metadata, but no stream file", Inspect(Files["ctf"]));
    }

    [Fact]
    public void A_stream_that_is_missing_beside_its_index_is_reported()
    {
        Files.Write("ctf/index/channel_1.idx", "");
        Assert.Contains("warning CDSE1023: the stream file 'channel_1'", Inspect(WriteCtf("ctf")));
    }

    [Fact]
    public void A_packed_stream_is_reported()
    {
        var stream = Path.Combine(WriteCtf("ctf"), "channel_0");
        File.WriteAllBytes(Files["ctf/channel_1.gz"], FormatSamples.Packed(File.ReadAllBytes(stream)));
        Assert.Contains("channel_1.gz: warning CDSE1023", Inspect(Files["ctf"]));
    }

    [Fact]
    public void A_second_part_of_a_table_is_reported()
    {
        File.Copy(Path.Combine(WholeTraces(), "m/h/execution.csv"), Files["traces/m/h/execution-2.csv"]);
        Assert.Contains("execution-2.csv: warning CDSE1023", Inspect(Files["traces"]));
    }

    [Fact]
    public void A_CTF_trace_beside_the_tables_is_reported()
    {
        WriteCtf("traces/m/h/ust");
        Assert.Contains("ust: warning CDSE1023: this CTF trace is not read", Inspect(WholeTraces()));
    }

    [Fact]
    public void A_file_of_another_format_beside_a_trace_is_reported()
    {
        Files.Write("ctf/tasks.btf", BtfSamples.Jobs);
        WriteCtf("ctf/ust");
        Assert.Contains(
            "tasks.btf: warning CDSE1023: this file was skipped, as it is a BTF trace",
            Inspect(Files["ctf"])
        );
    }

    [Fact]
    public void A_table_without_rows_is_reported() =>
        Assert.Contains("there is no event here", Inspect(Files.Write("run.csv", "ts,process,location,class,id\n")));

    private static string Inspect(string path) => RunTool("inspect", path).Succeeded().Output;

    private string WholeTraces()
    {
        _traces.Process("a").Main(0, 3).Runs(0, 3);
        return _traces.Write();
    }

    private string WriteCtf(string folder) =>
        new CtfWriter(Files[folder], CtfWriter.RecordEvent)
            .Event(0, 1000, 0, "a", 7, "instant", "", "", 0L, 0L, "", "")
            .Save();
}
