using System.Globalization;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>How the text of perf, ftrace and trace-cmd becomes running and ready intervals.</summary>
public sealed class KernelTextTests : IDisposable
{
    // In each format: thread 7, "my: task-1", is woken at 10 us, runs on core 1 from 20 to 50 us, is preempted, and
    // runs from 60 to 90 us.
    private static readonly Dictionary<string, TextFormat> Formats = new()
    {
        ["perf script"] = new("     some task     9 [001] {0}: sched:{1}: {2}", KeyedSwitch, KeyedWake),
        ["perf script with pids and periods"] = new(
            "   some task  9/9  [001] {0}:          1 sched:{1}: {2}",
            ShortSwitch,
            "my: task-1:7 [120] success=1 CPU:001"
        ),
        ["ftrace"] = new("       some task-9       [001] d..2. {0}: {1}: {2}", KeyedSwitch, KeyedWake),
        ["ftrace with thread groups"] = new(
            "     <...>-9     (    9) [001] d..3 {0}: {1}: {2}",
            KeyedSwitch,
            KeyedWake
        ),
        ["trace-cmd report"] = new(
            "       some task-9     [001] {0}: {1}:         {2}",
            ShortSwitch,
            "my: task-1:7 [120] CPU:001"
        ),
        ["trace-cmd report -l"] = new(
            "  some tas-9       1d..2. {0}: {1}:         {2}",
            ShortSwitch,
            "my: task-1:7 [120] CPU:001"
        ),
        ["trace-cmd report --ts-diff"] = new(
            "       some task-9     [001] {0}: (+10)    {1}:         {2}",
            ShortSwitch,
            "my: task-1:7 [120] CPU:001"
        ),
        ["trace-cmd report of an instance"] = new(
            "mine:   some task-9     [001] {0}: {1}:         {2}",
            KeyedSwitch,
            KeyedWake
        ),
        ["perf script -F +misc,+tod"] = new(
            "  some task     9 [001] K     2026-01-31 12:00:00.000001   {0}:   sched:{1}: {2}",
            KeyedSwitch,
            KeyedWake
        ),
        ["perf script -F +addr"] = new(
            "  some task     9 [001] {0}: sched:{1}:                0 {2}",
            KeyedSwitch,
            KeyedWake
        ),
        ["perf script with an event's terms"] = new(
            "  some task     9 [001] {0}: sched:{1}/call-graph=no/: {2}",
            KeyedSwitch,
            KeyedWake
        ),
        ["perf script with call chains"] = new(
            "some task 9 [001] {0}: sched:{1}: {2}\n\tffffffff82308d13 schedule+0x23 ([kernel])\n",
            KeyedSwitch,
            KeyedWake
        ),
    };

    private const string KeyedSwitch =
        "prev_comm={0} prev_pid={1} prev_prio=120 prev_state={2} ==> next_comm={3} next_pid={4} next_prio=120";
    private const string ShortSwitch = "{0}:{1} [120] {2} ==> {3}:{4} [120]";
    private const string KeyedWake = "comm=my: task-1 pid=7 prio=120 target_cpu=001";

    private static readonly string[] StoryIntervals = ["10-20 ready", "20-50 on 1", "50-60 ready", "60-90 on 1"];

    private readonly TraceFolder _traces = new();
    private readonly Findings _findings = new();

    public static TheoryData<string> FormatNames => [.. Formats.Keys];

    public void Dispose() => _traces.Dispose();

    public static string Story(string format)
    {
        var (line, switchFields, wakeFields) = Formats[format];
        return string.Concat(
            Line(10, "sched_wakeup", wakeFields),
            Line(20, "sched_switch", Fill(switchFields, "swapper/1", 0, "R", "my: task-1", 7)),
            Line(30, "irq_handler_entry", "irq=5 name=eth0"),
            Line(50, "sched_switch", Fill(switchFields, "my: task-1", 7, "R+", "some task", 9)),
            Line(60, "sched_switch", Fill(switchFields, "some task", 9, "D", "my: task-1", 7)),
            Line(90, "sched_switch", Fill(switchFields, "my: task-1", 7, "S", "swapper/1", 0))
        );

        string Line(int microseconds, string name, string fields) =>
            Fill(line, $"0.{microseconds:000000}", name, fields) + "\n";
    }

    private static string Fill(string format, params object[] values) =>
        string.Format(CultureInfo.InvariantCulture, format, values);

    private static string Switch(
        int microseconds,
        int core,
        string from,
        int fromId,
        string to,
        int toId,
        string state = "S"
    )
    {
        var fields = Fill(KeyedSwitch, from, fromId, state, to, toId);
        return $"x 1 [{core:000}] 0.{microseconds:000000}: sched:sched_switch: {fields}\n";
    }

    private static string Describe(StatusInterval interval)
    {
        var place = interval.IsRunning ? $"on {interval.Core}" : "ready";
        var frequency = interval.Hertz > 0 ? $" at {interval.Hertz.Hz}" : "";
        return $"{interval.Start / 1000}-{interval.End / 1000} {place}{frequency}";
    }

    private IEnumerable<string> Intervals(string text, int thread = 7)
    {
        var file = _traces.Scratch.Write("perf.txt", text);
        var options = new ReadOptions(Encoding: null, Columns: [], new ReadContext(_findings, ReadProgress.Silent));
        var status = SchedulerText.Read(file, options);
        return status.Tasks.Single(task => task.Id == thread).Intervals.Select(Describe);
    }

    private Dictionary<string, long> Cycles(string status, string file = "perf.txt")
    {
        _traces.Scratch.Write($"traces/m/h/{file}", status);
        return _traces.Derive().Outline.Mappings.ToDictionary(entry => entry.Process, entry => entry.Cycles);
    }

    [Theory]
    [MemberData(nameof(FormatNames))]
    public void Every_format_gives_the_same_intervals(string format)
    {
        Assert.Equal(StoryIntervals, Intervals("# tracer: nop\ncpus=2\n" + Story(format)));
        Assert.Empty(_findings.Warnings);
    }

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_may_end_in_carriage_returns(string ending) =>
        Assert.Equal(StoryIntervals, Intervals(Story("ftrace").ReplaceLineEndings(ending)));

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1)]
    public void A_line_break_at_the_border_of_two_blocks_counts_once(int shift)
    {
        // The text is read in blocks of 65,536 characters. Without a shift, the carriage return ends the first block.
        var comment = new string('#', 65_535 + shift);
        var text = $"{comment}\n{Story("ftrace")}no event\n".ReplaceLineEndings("\r\n");

        Assert.Equal(StoryIntervals, Intervals(text));
        Assert.Equal(8, Assert.Single(_findings.Warnings).Location.Line);
    }

    [Theory]
    [InlineData("256")]
    [InlineData("0x100")]
    [InlineData("0x0 (0)")]
    public void A_state_may_be_printed_as_the_kernels_bits(string preempted) =>
        Assert.Equal(StoryIntervals, Intervals(Story("ftrace").Replace("prev_state=R+", $"prev_state={preempted}")));

    [Theory]
    [InlineData("[001] Sp    ")]
    [InlineData("[001] S     2026-01-31 12:00:00.000001   ")]
    [InlineData("S ")]
    public void Switch_records_may_have_more_columns(string columns)
    {
        var text =
            $"a 7 {columns}0.000020: PERF_RECORD_SWITCH IN\n"
            + $"a 7 {columns}0.000050: PERF_RECORD_SWITCH OUT preempt\n";
        Assert.StartsWith("20-50 on", Intervals(text).Single());
    }

    [Fact]
    public void The_events_in_a_page_of_systrace_are_found_behind_its_viewer()
    {
        _traces.Process("my: task-1").Main(20, 90);
        var viewer = $"var pattern = /prev_comm=(.+) ==> /;\n{new string('x', 1_100_000)}\n";
        var page =
            $"<html><script>\n{viewer}</script>"
            + $"<script class=\"trace-data\">\n# tracer: nop\n{Story("ftrace")}</script>\n<p>End</p></html>";
        Assert.Equal(60_000, Cycles(page, "systrace.html")["my: task-1"]);
        Assert.DoesNotContain(_traces.Warnings, warning => warning.Id == "CDSE1023");
    }

    [Fact]
    public void The_first_event_of_the_scheduler_may_follow_many_others()
    {
        _traces.Process("my: task-1").Main(20, 90);
        var others = string.Concat(
            Enumerable.Repeat("  a-1     [000] 0.000001: irq_handler_entry: irq=5 name=eth0\n", 2000)
        );
        Assert.Equal(60_000, Cycles(others + Story("trace-cmd report"), "board.log")["my: task-1"]);
    }

    [Theory]
    [InlineData("Warning: 3 chunks are out of order")]
    [InlineData("a-7 [001] 95: sched_wakeup: comm=a pid=7 prio=120 target_cpu=001")]
    [InlineData("a-7 [001] 1,000.000095: sched_wakeup: comm=a pid=7 prio=120 target_cpu=001")]
    [InlineData("a 7 [001] 0.000095: a:7 [120] S ==> b:8 [120]")]
    public void Lines_that_are_not_understood_are_counted_from_the_first(string line)
    {
        Assert.Equal(StoryIntervals, Intervals($"{Story("ftrace")}{line}\n{line}\n"));
        var (warning, count) = Assert.Single(_findings.Counted);
        Assert.Equal(("CDSE1023", 7, 2), (warning.Id, warning.Location.Line, count));
    }

    [Fact]
    public void An_event_that_has_lost_the_line_break_before_it_is_counted()
    {
        Intervals(Story("ftrace").TrimEnd() + Switch(95, 1, "swapper/1", 0, "a", 8));
        Assert.StartsWith("1 line was skipped", Assert.Single(_findings.Warnings).Message);
    }

    [Theory]
    [InlineData("cpu_frequency: state=800000 cpu_id=12345")]
    [InlineData("cpu_frequency: state=800000 cpu_id=1.5")]
    [InlineData("sched_switch: a:7 [120] 1x ==> b:8 [120]")]
    public void A_number_is_never_read_in_part(string eventText) =>
        Fails("CDSE1003", () => Intervals($"{Story("ftrace")}a-7 [001] 0.000095: {eventText}\n"));

    [Fact]
    public void Zeros_after_the_text_are_reported()
    {
        Assert.Equal(StoryIntervals, Intervals(Story("ftrace") + new string('\0', 4096)));
        Assert.StartsWith("the text is followed by zeros", Assert.Single(_findings.Warnings).Message);
    }

    [Fact]
    public void A_text_with_only_wakeups_is_refused() =>
        Fails("CDSE1003", () => Intervals(Story("ftrace").Split('\n')[0] + "\n"), "no sched_switch");

    [Fact]
    public void A_whole_last_line_needs_no_line_break() =>
        Assert.Equal(
            StoryIntervals,
            Intervals(Story("ftrace") + "  <idle>-0     [001] 0.000095: cpu_idle: state=1 cpu_id=1")
        );

    [Fact]
    public void A_text_of_any_name_is_found_by_its_content()
    {
        _traces.Process("my: task-1").Main(20, 90);
        Assert.Equal(60_000, Cycles(Story("trace-cmd report"), "board 3.log")["my: task-1"]);
    }

    [Theory]
    [InlineData("", "5-20 ready")]
    [InlineData("x 1 [000] 0.000008: sched:sched_wakeup: comm=a pid=7 prio=120 target_cpu=001\n", "8-20 ready")]
    public void Waking_counts_only_where_there_is_no_wakeup(string wakeup, string ready)
    {
        const string Waking = "x 1 [000] 0.000005: sched:sched_waking: comm=a pid=7 prio=120 target_cpu=001\n";
        Assert.Equal(ready, Intervals(Waking + wakeup + Switch(20, 1, "swapper/1", 0, "a", 7)).First());
    }

    [Fact]
    public void A_change_of_frequency_splits_an_interval()
    {
        var text =
            "x 1 [000] 0.000001: power:cpu_frequency: state=800000 cpu_id=1\n"
            + Switch(10, 1, "swapper/1", 0, "a", 7)
            + "x 1 [000] 0.000030: power:cpu_frequency: state=2400000 cpu_id=1\n"
            + Switch(50, 1, "a", 7, "swapper/1", 0);
        Assert.Equal(["10-30 on 1 at 800 MHz", "30-50 on 1 at 2.4 GHz"], Intervals(text));
    }

    [Theory]
    [InlineData("[001] ", "_CPU_WIDE", "1")]
    [InlineData("[001] ", "", "1")]
    [InlineData("[-01] ", "", "0")]
    [InlineData("", "", "0")]
    public void Switch_records_give_intervals(string core, string kind, string number)
    {
        (int Time, string What)[] records =
        [
            (20, "IN           prev pid/tid: 0/0"),
            (50, "OUT preempt  next pid/tid: 9/9"),
            (60, "IN  "),
            (90, "OUT "),
        ];
        var text = string.Concat(
            records.Select(record =>
                $"  my task 2 3/7 {core}0.0000{record.Time}: PERF_RECORD_SWITCH{kind} {record.What}\n"
            )
        );
        Assert.Equal([$"20-50 on {number}", "50-60 ready", $"60-90 on {number}"], Intervals(text));
        Assert.Contains(_findings.Warnings, warning => warning.Message.Contains("no wake-ups"));
    }

    [Fact]
    public void A_thread_traced_by_itself_runs_from_its_first_record_and_to_its_last()
    {
        _traces.Process("a").Main(10, 80);
        Assert.Equal(
            30_000,
            Cycles("a 7 [000] 0.000020: PERF_RECORD_SWITCH OUT\na 7 [000] 0.000060: PERF_RECORD_SWITCH IN\n")["a"]
        );
    }

    [Theory]
    [InlineData("x 1 [000] 0.000095: PERF_RECORD_LOST lost 12")]
    [InlineData("CPU:1 [LOST 12 EVENTS]")]
    [InlineData("CPU:1 [12 EVENTS DROPPED]")]
    [InlineData("# entries-in-buffer/entries-written: 88/100   #P:2")]
    public void Lost_events_are_counted(string line)
    {
        Intervals(Story("ftrace") + line + "\n");
        Assert.Equal(("CDSE1015", 12), _findings.Counted.Select(found => (found.Warning.Id, found.Count)).Single());
    }

    [Fact]
    public void After_a_missing_switch_a_thread_has_run_as_far_as_its_records_show()
    {
        _traces.Process("b").Main(0, 5);
        _traces.Process("a").Main(70, 75);
        var text =
            Switch(0, 0, "swapper/0", 0, "b", 8)
            + Switch(10, 0, "b", 8, "other", 9)
            + Switch(75, 0, "a", 7, "swapper/0", 0);
        Assert.Equal(5_000, Cycles(text)["a"]);
        Assert.Contains(_traces.Warnings, warning => warning.Message.Contains("a switch of thread 7 ('a') is missing"));
    }

    [Fact]
    public void Names_that_are_cut_alike_and_helper_threads_are_told_apart_by_their_records()
    {
        const string Cut = "motion controll";
        _traces.Process("motion controller x").Main(0, 10);
        _traces.Process("motion controller y").Main(20, 50);
        var text =
            Switch(0, 0, "swapper/0", 0, Cut, 7)
            + Switch(5, 1, "swapper/1", 0, Cut, 9)
            + Switch(10, 0, Cut, 7, "swapper/0", 0)
            + Switch(20, 0, "swapper/0", 0, "python3", 8)
            + Switch(45, 1, Cut, 9, "swapper/1", 0)
            + Switch(50, 0, Cut, 8, "swapper/0", 0);
        Assert.Equal(new() { ["motion controller x"] = 10_000, ["motion controller y"] = 30_000 }, Cycles(text));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4000)]
    public void Threads_with_records_are_processes_of_their_own_even_if_a_container_changes_their_ids(int offset)
    {
        _traces.Scratch.Write(
            "traces/m/h/execution.csv",
            $"""
            ts,process,tid,location,class,id
            0.000000,worker,{7 + offset},start,,
            0.000010,worker,{7 + offset},end,,
            0.000020,worker,{8 + offset},start,,
            0.000050,worker,{8 + offset},end,,
            """
        );
        var text =
            Switch(0, 0, "swapper/0", 0, "worker", 7)
            + Switch(10, 0, "worker", 7, "worker", 9)
            + Switch(20, 0, "worker", 9, "worker", 8)
            + Switch(50, 0, "worker", 8, "swapper/0", 0);
        Assert.Equal(new() { ["worker"] = 10_000, ["worker-2"] = 30_000 }, Cycles(text));
    }

    [Fact]
    public void A_last_line_that_is_cut_off_is_an_error()
    {
        Fails("CDSE1003", () => Intervals(Story("perf script")[..^30]), "cut off");
        Fails("CDSE1004", () => Intervals(Story("perf script")[..^130]), "cut off");
        Fails("CDSE1004", () => Intervals(Story("ftrace") + "a-7 [001] 0.000095: sched_swi"), "cut off");
    }

    [Fact]
    public void Binary_recordings_come_with_the_command_that_converts_them()
    {
        _traces.Process("a").Main(0, 1);
        Fails("CDSE1001", () => Cycles("PERFILE2", "perf.data"), "perf script --ns");
    }

    /// <summary>How one tracer prints a line, and the fields of a switch and of a wake-up in it.</summary>
    private sealed record TextFormat(string Line, string Switch, string Wake);
}
