using System.Text;

namespace CompDse.Tests;

/// <summary>Reads BTF files as tools write them and as people save them.</summary>
public sealed class BtfFileTests : BtfTestBase
{
    [Fact]
    public void Numbers_stand_for_the_names_of_the_header()
    {
        var outline = OutlineOf(BtfSamples.Numeric);

        Assert.Contains("observed normal task control jobs=1 last-end=3ms", outline);
        Assert.Contains("cores=1x1GHz frequency=assumed", outline);
        Assert.Contains("no frequency for 'Core_0'", Warnings);
    }

    [Fact]
    public void Encodings_line_ends_padding_and_gzip_change_nothing()
    {
        var expected = OutlineOf(BtfSamples.Jobs);
        var lines = BtfSamples.Jobs.ReplaceLineEndings("\n").Split('\n');
        var padded = string.Join("\r\n", lines.Select(line => line.Replace(",", ", ") + ",,"));
        byte[] utf16 = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(padded)];
        File.WriteAllBytes(Files["saved"], FormatSamples.Packed(utf16));

        RunTool("derive", Files["saved"], "-o", Files["other"]).Succeeded();

        Assert.Equal(expected, File.ReadAllText(Files["other/outline.compdse"]).ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Inspection_counts_the_events_of_every_type()
    {
        var json = ToolJson("inspect", Files.Write("run.btf", BtfSamples.Jobs));

        Assert.Equal(25, json.GetProperty("events").GetInt32());
        Assert.True(json.GetProperty("derivable").GetBoolean());
        Assert.Equal(0.00029m, json.GetProperty("sources")[0].GetProperty("end_s").GetDecimal());
    }

    [Theory]
    [InlineData("#timeScale us", "#timeScale min", "CDSE1002", "no time scale")]
    [InlineData("290,SIM", "#timeScale ns\n290,SIM", "CDSE1002", "time scale changes")]
    [InlineData("260,Core_0,0,T,", "260,Core_0,0,7,", "CDSE1002", "#typeMapping 7")]
    [InlineData("260,Core_0", "2.6E+02,Core_0", "CDSE1003", "no whole number")]
    [InlineData("STI,End,0,trigger", "STI", "CDSE1003", "cut off")]
    [InlineData("240,Core_0,0,T,fast", "2400,Core_0,0,T,fast", "CDSE1016", "goes back")]
    [InlineData("290,SIM", "864000000001,SIM", "CDSE1014", "10 days")]
    public void A_faulty_line_is_named(string text, string replacement, string code, string mention) =>
        Fails(code, () => DeriveText(BtfSamples.Jobs.Replace(text, replacement)), mention);

    [Theory]
    [InlineData("#timeScale us", "# no scale", "read as nanoseconds")]
    [InlineData("#timeScale us", "#timeScale us\n#ringOverflow true", "ringOverflow")]
    [InlineData("75,Core_1", "105,Core_1", "earlier than one above")]
    [InlineData("log,0,terminate", "log,0,termin", "no action such as 'termin'")]
    [InlineData("100,Core_0,0,T,slow,0,preempt", "", "'slow' has not left")]
    public void A_doubtful_trace_gets_a_warning(string text, string replacement, string mention)
    {
        DeriveText(BtfSamples.Jobs.Replace(text, replacement));

        Assert.Contains(mention, Warnings);
    }

    [Fact]
    public void A_trace_in_which_no_task_runs_gives_no_model() =>
        Fails("CDSE1003", () => DeriveText(TraceOf("5 a activate")), "no task runs");

    [Fact]
    public void Tasks_that_keep_running_side_by_side_on_one_core_give_no_model()
    {
        string[] overlapping = ["a start", "b start", "a terminate", "b terminate"];
        var events = Enumerable.Range(0, 80).Select(time => $"{time} {overlapping[time % 4]}");

        Fails("CDSE1003", () => DeriveText(TraceOf(events)), "20 times");
    }

    [Fact]
    public void Too_many_tasks_or_cores_are_refused()
    {
        var tasks = Enumerable.Range(0, 10_001).Select(number => $"1 t{number} activate");
        var cores = Enumerable.Range(1, 1024).Select(number => $"1,C{number},0,T,a,0,resume\n");

        Fails("CDSE1014", () => DeriveText(TraceOf(tasks)), "10,000 tasks");
        Fails("CDSE1014", () => DeriveText(BtfSamples.Header + string.Concat(cores)), "1,024 cores");
    }
}
