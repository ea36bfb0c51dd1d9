using System.Globalization;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>How the numbers and units of tables are read. A bar stands for a line break.</summary>
public sealed class TableNumberTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly ReadContext _context = new(new(), ReadProgress.Silent);

    private ReadOptions Options => new(Encoding: null, Columns: [], _context);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("time,size,delay_us|1,90,\"1,072\"|2,180,\"1,144\"")]
    [InlineData("time;size;delay_us|1;90;1,072|2;180;1,144")]
    [InlineData("time;size;delay_us|1;90;1.072|2;180;1.144")]
    [InlineData("time\tsize\tdelay_us|1\t90\t1.072|2\t180\t1.144")]
    [InlineData("time,size,delay_us|1,1.072,5|2,180,6")]
    public void A_mark_that_no_other_number_decides_is_refused_with_both_readings(string table) =>
        Assert.Equal(2, Fails("CDSE1003", () => Delays(table), "ambiguous", "1.072 or 1072").Line);

    [Theory]
    [InlineData("time,size,delay_us|1,90,\"1,072\"|2.5,180,950", 1072)]
    [InlineData("time,size,delay_us|1,90,\"1,072\"|2,180,\"1,144,000\"", 1072)]
    [InlineData("time,size,delay_us|1,90,\"1,072\"|2,180,\"0,950\"", 1.072)]
    [InlineData("time;size;delay_us|1;90;1.072|2,5;180;950", 1072)]
    [InlineData("time;size;delay_us|1;90;1.072|2;180;0.950", 1.072)]
    public void A_later_number_decides_an_earlier_one(string table, double microseconds) =>
        Assert.Equal(microseconds.Microseconds, Delays(table)[0].Delay);

    [Fact]
    public void A_grouped_size_is_decided_by_a_later_column() =>
        Assert.Equal(1250, Delays("time,size,delay|2026-01-05T10:00:01,\"1,250\",0.0011")[0].Message.Size.TotalBytes);

    [Fact]
    public void A_number_with_the_other_mark_is_refused() =>
        Assert.Equal(
            3,
            Fails("CDSE1003", () => Delays("time;size;delay_us|1;90;7.5|2;90;7,5"), "have a decimal point").Line
        );

    [Theory]
    [InlineData("Time (s),Size (bytes),Delay (ms)|1,90,1.072|3,90,1.144")]
    [InlineData("TIME [MS],SIZE [BITS],DELAY [\u00b5s]|1000,720,1072|3000,720,1144")]
    [InlineData("Time\uff08s\uff09,Size\uff08B\uff09,Delay\uff08ms\uff09|1,90,1.072|3,90,1.144")]
    [InlineData("time_ns,size_kB,delay in ms|1000000000,0.09,1.072|3000000000,0.09,1.144")]
    [InlineData("sent / us,bytes,received / ms|1000000,90,1001.072|3000000,90,3001.144")]
    public void A_title_gives_its_column_a_unit(string table)
    {
        var measured = Delays(table);
        Assert.Equal(1072.Microseconds, measured[0].Delay);
        Assert.Equal(90.Bytes, measured[0].Message.Size);
        Assert.Equal(2.Seconds, measured[1].Message.Time);
    }

    [Theory]
    [InlineData("Time (ticks),size,delay|1,90,0.5", "Time (ticks)")]
    [InlineData("time,Size (kb),delay|1,90,0.5", "Size (kb)")]
    public void An_unknown_unit_is_refused_by_name(string table, string title) =>
        Fails("CDSE1002", () => Delays(table), title);

    [Theory]
    [InlineData("start (ms);end (ms);process;state;core;frequency (MHz)|1,5;4;a;running;0;2400")]
    [InlineData("start;end;process;state;core;frequency|0,0015;0,004;a;running;0;2.400 MHz")]
    [InlineData("start;end;process;state;core;frequency|0,0015;0,004;a;running;0;2,4 GHz")]
    public void A_status_table_has_units_in_its_titles_or_its_frequencies(string table)
    {
        var interval = StatusCsv.Read(Write(table), Options).Tasks.Single().Intervals.Single();
        Assert.Equal(new(1_500_000, 4_000_000, 2_400_000_000, 0), interval);
    }

    // The serial date 46027 is 5 January 2026.
    [Theory]
    [InlineData("F10", 1)]
    [InlineData("F10", 0.013)]
    [InlineData("F5", 1)]
    [InlineData("F6", 1)]
    [InlineData("F9", 40_001)]
    public void Serial_dates_are_not_seconds(string format, double secondsApart) =>
        Fails(
            "CDSE1003",
            () => Delays(Timed("time", row => 46_027 + ((36_001 + (row * secondsApart)) / 86_400), format)),
            "serial dates"
        );

    [Theory]
    [InlineData("time", "F9", 0.000_123_457)]
    [InlineData("time", "F6", 0.000_131)]
    [InlineData("time", "F6", 0.005)]
    [InlineData("time", "F2", 0.25)]
    [InlineData("time (s)", "F10", 0.000_1)]
    [InlineData("time_s", "F12", 0.000_1)]
    public void Seconds_of_a_clock_that_has_run_for_half_a_day_are_no_serial_dates(
        string title,
        string format,
        double secondsApart
    ) =>
        Assert.Equal(
            secondsApart.Seconds,
            Delays(Timed(title, row => 46_027 + (row * secondsApart), format))[1].Message.Time
        );

    [Fact]
    public void Rows_above_the_header_are_counted_but_a_title_is_not()
    {
        Delays("2026 rig,,|1,90,0.5|2,90,0.5|time,size,delay|3,90,0.5");
        var (warning, count) = Assert.Single(_context.Findings.Counted);
        Assert.Equal(("CDSE1023", 2, 2), (warning.Id, warning.Location.Line, count));
    }

    [Fact]
    public void Long_thread_ids_that_would_be_confused_are_refused()
    {
        var table = Write("ts,process,thread,location,class,id|1,a,4294967297,start,,|2,a,8589934593,start,,");
        Fails("CDSE1003", () => ExecutionCsv.Read(table, Options), "4294967297");
    }

    [Theory]
    [InlineData("{\"version\": 1.0, \"cores\": 4}")]
    [InlineData("{\"version\": \"1\", \"cores\": 4.0}")]
    public void A_whole_number_in_a_settings_file_may_have_a_point(string json) =>
        Assert.Equal(4, Settings(json).Cores);

    [Theory]
    [InlineData("\"version\": 0.9", "CDSE1005", "whole number 1")]
    [InlineData("\"version\": 2.0", "CDSE2002", "version 2")]
    [InlineData("\"cores\": 2.5", "CDSE1005", "whole number")]
    [InlineData("\"lost_events\": 1.000", "CDSE1005", "1 or 1000")]
    [InlineData("\"lost_events\": -3", "CDSE1005", "zero or more")]
    [InlineData("\"frequency\": \"2,4 GHz\"", "CDSE1005", "comma")]
    [InlineData("\"clock_offset\": \"0,25\"", "CDSE3003", "comma")]
    public void A_bad_number_in_a_settings_file_is_named_at_its_line(string setting, string code, string mention) =>
        Assert.Equal(3, Fails(code, () => Settings($"{{\n\"addresses\": [],\n{setting}\n}}"), mention).Line);

    /// <summary>A table of 20 delays, whose times are a function of the row's number.</summary>
    private static string Timed(string title, Func<int, double> time, string format)
    {
        var times = Enumerable.Range(0, 20).Select(row => time(row).ToString(format, CultureInfo.InvariantCulture));
        var rows = times.Select(text => $"{text},90,0.5");
        return $"{title},size,delay|{string.Join('|', rows)}";
    }

    private List<(Arrival Message, Duration? Delay)> Delays(string table) => DelayCsv.Read(Write(table), _context);

    private HostFile Settings(string json) =>
        HostFile.Read(Path.GetDirectoryName(_scratch.Write("host/host.json", json)));

    private string Write(string table) => _scratch.Write("table.csv", table.Replace('|', '\n') + "\n");
}
