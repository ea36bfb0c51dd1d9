using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>A table gives the same model however a spreadsheet or a script has saved it.</summary>
public sealed class CsvDialectTests : IDisposable
{
    private const string Execution = $"{SampleCopy.Rt}/execution.csv";

    private static readonly Dictionary<string, Func<string, string>> Dialects = new()
    {
        ["semicolons and decimal commas"] = WithDecimalCommas,
        ["thousands points"] = text =>
            WithDecimalCommas(text).Replace(";6000;", ";6.000;").Replace("2096000000", "2.096.000.000"),
        ["thousands commas"] = text => text.Replace(",6000,", ",\"6,000\","),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["old Mac line ends"] = text => text.Replace('\n', '\r'),
        ["capitals"] = text =>
            Regex.Replace(text, @"^.*|\b(start|end|send|receive|running|ready)\b", word =>
                word.Value.ToUpperInvariant()
            ),
        ["columns reversed"] = text => EachLine(text, line => string.Join(',', Enumerable.Reverse(line.Split(',')))),
        ["the papers' names"] = text =>
            text.Replace("ts,process,function,location,class,id,size,duration", "ts,pn,fn,l,c,id,λ,θ"),
        ["a title"] = text => "sep=,\n\"Run 7, second \"\"try\"\"\"\n\n" + text,
        ["empty rows"] = text => text.Replace("\n730.4", "\n\n,,,,,\n  \n730.4") + ",,,,,\n\n",
        ["quotes and blanks"] = text =>
            EachLine(text, line => string.Join(", ", line.Split(',').Select(field => $"\"{field}\""))),
        ["no trailing separators"] = text => EachLine(text, line => line.TrimEnd(',')).TrimEnd(),
        ["exponents"] = text => text.Replace("2096000000", "2.096E+09").Replace("0.000300000", "3e-4"),
        ["rows reversed"] = text => Reorder(text, Enumerable.Reverse),
        ["rows shuffled"] = text =>
            Reorder(text, rows => rows.OrderBy(row => Identifier.Digest(row), StringComparer.Ordinal)),
    };

    private readonly SampleCopy _sample = new();

    public static TheoryData<string> DialectNames => [.. Dialects.Keys];

    private string[] Tables => Directory.GetFiles(_sample.Files["traces"], "*.csv", SearchOption.AllDirectories);

    public void Dispose() => _sample.Dispose();

    private static string WithDecimalCommas(string text) =>
        Regex.Replace(text.Replace(',', ';'), @"(?<=^|;)(\d+)\.(\d+)(?=;)", "$1,$2", RegexOptions.Multiline);

    private static string EachLine(string text, Func<string, string> change) =>
        string.Concat(text.TrimEnd().Split('\n').Select(line => change(line) + "\n"));

    private static string Reorder(string text, Func<string[], IEnumerable<string>> order)
    {
        var lines = text.TrimEnd().Split('\n');
        var header = lines[0];
        var rows = order(lines[1..]);
        return string.Join('\n', rows.Prepend(header)) + "\n";
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    [Theory]
    [MemberData(nameof(DialectNames))]
    public void A_table_as_people_save_it_gives_the_clean_model(string dialect)
    {
        foreach (var table in Tables)
            _sample.Files.Edit(table, Dialects[dialect]);
        _sample.AssertGivesTheCleanModel();
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Any_Unicode_encoding_gives_the_clean_model_also_when_packed(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (var (index, table) in Tables.Index())
        {
            var mark = hasMark ? encoding.GetPreamble() : [];
            byte[] bytes = [.. mark, .. encoding.GetBytes(File.ReadAllText(table))];
            File.Delete(table);
            if (index % 2 == 0)
                File.WriteAllBytes(table, bytes);
            else
                File.WriteAllBytes(table.Replace(".csv", ".CSV.gz"), Gzip(bytes));
        }

        _sample.AssertGivesTheCleanModel();
    }

    [Fact]
    public void ISO_8601_times_in_any_zone_keep_their_nanoseconds()
    {
        _sample.EditTimes(SampleCopy.Main, time => Iso(time, "yyyy-MM-ddTHH:mm:ss", hours: 0) + "Z");
        _sample.EditTimes(SampleCopy.Rt, time => Iso(time, "yyyy-MM-dd HH:mm:ss", hours: 2) + "+02:00");
        _sample.AssertGivesTheCleanModel();

        static string Iso(long time, string form, int hours)
        {
            var origin = new DateTime(2026, 12, 31, 23, 47, 49);
            var wholeSeconds = origin.AddSeconds(time / 1_000_000_000).AddHours(hours);
            return wholeSeconds.ToString(form, CultureInfo.InvariantCulture) + $".{time % 1_000_000_000:000000000}";
        }
    }

    [Fact]
    public void Shuffled_rows_that_share_instants_give_the_same_model()
    {
        _sample.Files.Copy(Repository.SyntheticTraces, "synthetic");
        Derive(_sample.Files["synthetic"]).Save(_sample.Files["before"]);
        foreach (var table in Directory.GetFiles(_sample.Files["synthetic"], "*.csv", SearchOption.AllDirectories))
            _sample.Files.Edit(table, Dialects["rows shuffled"]);
        Derive(_sample.Files["synthetic"]).Save(_sample.Files["after"]);
        Assert.Equal(Scratch.Snapshot(_sample.Files["before"]), Scratch.Snapshot(_sample.Files["after"]));
    }

    [Fact]
    public void Columns_of_the_user_are_named_in_the_file_of_trace_points()
    {
        foreach (var table in Tables)
        {
            _sample.Files.Edit(table, text =>
                text.Replace("ts,process,", "Zeit,Task,").Replace("end,process,", "end,Task,")
            );
        }
        _sample.Files.Write(
            "traces/tracepoints.json",
            """{"version": 1, "columns": {"ts": "Zeit", "process": "Task"}}"""
        );
        _sample.AssertGivesTheCleanModel();
    }

    [Theory]
    [InlineData(1252, "Dosisregelgröße", null, 2)]
    [InlineData(1251, "доза", "windows-1251", 0)]
    [InlineData(932, "露光量表", "shift_jis", 0)]
    public void A_legacy_code_page_is_named_by_the_user_or_guessed_aloud(
        int codePage,
        string process,
        string? declared,
        int warnings
    )
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage);
        foreach (var table in Tables)
            File.WriteAllBytes(table, encoding.GetBytes(File.ReadAllText(table).Replace("dose", process)));
        if (declared is not null)
            _sample.Files.Write($"{SampleCopy.Rt}/host.json", $$"""{"encoding": "{{declared}}"}""");

        Assert.Contains(Process.Named(process), _sample.Derive().AsTraced.Workload.Processes);
        Assert.Equal(Enumerable.Repeat("CDSE1017", warnings), _sample.Findings.Warnings.Select(warning => warning.Id));
    }

    [Fact]
    public void An_accent_is_the_same_as_one_character_or_two()
    {
        _sample.Files.Edit(Execution, text => text.Replace("dose", "dos\u00e9"));
        _sample.Files.Edit($"{SampleCopy.Rt}/status.csv", text => text.Replace("dose", "dose\u0301"));
        Assert.Equal(Makespan(Line.AsTraced), Makespan(_sample.Derive().AsTraced));
    }

    [Theory]
    [InlineData("730.311860719,watchdog", "730,311860719,watchdog", "has 11 fields")]
    [InlineData("730.311860719,watchdog", "\"730,311860719\",watchdog", "'ts' is '730,311860719'")]
    [InlineData("730.311860719,watchdog", "01/02/2026 10:00,watchdog", "2026-01-31T")]
    [InlineData("watchdog,timer_set", "watchdog,5\" timer", "quote")]
    [InlineData("730.311860719,watchdog", "730.311860719,\"watchdog", "quote")]
    public void What_is_ambiguous_is_refused_with_its_cause(string good, string bad, string mention)
    {
        _sample.Files.Edit(Execution, text => text.Replace(good, bad));
        Assert.Equal(5, Fails("CDSE1003", _sample.Derive, mention).Line);
    }

    [Fact]
    public void A_packed_file_that_is_cut_off_is_an_error()
    {
        File.WriteAllBytes(_sample.Files[Execution], Gzip(File.ReadAllBytes(_sample.Files[Execution]))[..^20_000]);
        Fails("CDSE1004", _sample.Derive, "gzip");
    }

    [Fact]
    public void An_endless_line_is_refused()
    {
        _sample.Files.Edit(Execution, text => text + new string('7', 2 * TraceText.LongestLine));
        Assert.Equal(10_608, Fails("CDSE1014", _sample.Derive, "longer than").Line);
    }

    [Fact]
    public void A_long_read_tells_how_far_it_is()
    {
        var said = new List<string>();
        ModelDerivation.Derive(_sample.Files["traces"], new(), new(said.Add, TimeSpan.Zero));
        Assert.Contains(said, line => Regex.IsMatch(line, @"execution\.csv: [1-9]\d%$"));
    }
}
