namespace CompDse.Tests;

/// <summary>A damaged or misplaced trace is an error that names its file, its line and its cause.</summary>
public sealed class BadTraceTests : IDisposable
{
    private const string Execution = "traces/production/rt/execution.csv";
    private const string Status = "traces/production/rt/status.csv";

    private readonly Scratch _scratch = new();

    public BadTraceTests() => _scratch.Copy(Repository.SampleTraces, "traces");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Execution, 400_020, "CDSE1004")]
    [InlineData(Status, 150_000, "CDSE1004")]
    public void A_truncated_trace_is_an_error_and_leaves_the_model_as_it_was(string file, int length, string code)
    {
        RunTool("derive", _scratch["traces"], "-o", _scratch["model"]).Succeeded();
        var before = Scratch.Snapshot(_scratch["model"]);
        _scratch.Edit(file, text => text[..length]);

        var outcome = RunTool("derive", _scratch["traces"], "-o", _scratch["model"]);

        var lastLine = File.ReadLines(_scratch[file]).Count();
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{Path.GetFileName(file)}({lastLine}): error {code}", outcome.Errors);
        Assert.Equal(before, Scratch.Snapshot(_scratch["model"]));
    }

    [Fact]
    public void A_status_trace_that_stops_half_way_is_an_error()
    {
        _scratch.Edit(Status, text => string.Join('\n', text.Split('\n').Take(3000)) + "\n");
        Fails("CDSE1006", () => Derive(_scratch["traces"]), "would have no cycles");
    }

    [Theory]
    [InlineData(Execution, "730.311860719", "730.311.860", 5, "'ts' is '730.311.860'")]
    [InlineData(Execution, "start,trigger,t6.1,", "begun,trigger,t6.1,", 5, "start or end")]
    [InlineData(Execution, "start,trigger,t6.1,", "start,triger,t6.1,", 5, "'class' is 'triger'")]
    [InlineData(Execution, "t6.1,,0.005000000", "t6.1,,", 5, "no duration")]
    [InlineData(Execution, "m6.2,32,", "m6.2,-32,", 9, "'size' is '-32'")]
    [InlineData(Execution, "m6.2,32,,127.0.1.2:41006", "m6.2,32,,41006", 9, "an address and a port")]
    [InlineData(Status, "729.924359086,scan,running", "729.1,scan,running", 2, "not before the start")]
    [InlineData(Status, "729.924359086,scan,running", "729.924359086,scan,runing", 2, "running or ready")]
    public void A_bad_field_is_reported_at_its_line(string file, string good, string bad, int line, string mention)
    {
        _scratch.Edit(file, text => text.Replace(good, bad));
        var error = Fails("CDSE1003", () => Derive(_scratch["traces"]), mention);
        Assert.Equal(Path.GetFullPath(_scratch[file]), Path.GetFullPath(error.File));
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void A_missing_column_is_named()
    {
        _scratch.Edit(Status, text => text.Replace("process,state", "process,sate"));
        Fails("CDSE1002", () => Derive(_scratch["traces"]), "'state'");
    }

    [Fact]
    public void A_folder_at_the_wrong_level_explains_the_layout() =>
        Fails("CDSE1001", () => Derive(_scratch["traces/production"]), "<mode>/<host>");

    [Fact]
    public void A_missing_status_trace_is_named()
    {
        File.Delete(_scratch[Status]);
        Fails("CDSE1001", () => Derive(_scratch["traces"]), "status.csv");
    }

    [Theory]
    [InlineData("""{"core": 2}""", "CDSE3001", "'cores'")]
    [InlineData("""{"cores": 0}""", "CDSE3006", "at least one")]
    [InlineData("""{"frequency": "fast"}""", "CDSE1005", "2.4 GHz")]
    [InlineData("""{"addresses": ["10.0.0.1/33"]}""", "CDSE1005", "not an address")]
    [InlineData("""{"cores": """, "CDSE1005", "not valid JSON")]
    public void A_bad_host_file_is_reported(string json, string code, string mention)
    {
        _scratch.Write("traces/production/rt/host.json", json);
        Assert.EndsWith("host.json", Fails(code, () => Derive(_scratch["traces"]), mention).File);
    }
}
