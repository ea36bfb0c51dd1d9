using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// The shapes of the lines that perf, ftrace and trace-cmd print. Names may contain blanks, colons and dashes, so the
/// fields are found from their keys. Every number is bounded on both sides, so that none is read in part.
/// </summary>
internal static partial class KernelPatterns
{
    /// <summary>Seconds with decimals and a colon, after a blank or the bracket of the core.</summary>
    private const string Time = @"(?<![^\s\]])(?<time>[0-9]{1,18}[.,][0-9]+):\s+";

    // Between the time and the event, trace-cmd may print the time since the last event, and perf a sample's period.
    private const string ExtraColumns = @"(?:\([+-]?[0-9.]+\)\s*)?(?:[0-9]+\s+)?";

    private const string EventNames = "sched_switch|sched_wakeup_new|sched_wakeup|sched_waking|cpu_frequency";

    // perf repeats the terms or modifiers that an event was recorded with, as in sched_switch/call-graph=no/.
    private const string Modifiers = @"(?:/[^/\s]*/[a-zA-Z]*|:[a-zA-Z]{1,4})?";

    /// <summary>The time and the name of one of the scheduler's events, or of one of perf's switch records.</summary>
    [GeneratedRegex(
        $@"{Time}{ExtraColumns}(?:sched:|power:)?"
            + $@"(?:(?<event>{EventNames}){Modifiers}:|(?<event>PERF_RECORD_SWITCH(?:_CPU_WIDE)?)\s)"
    )]
    public static partial Regex EventOfScheduler();

    /// <summary>A time that is followed by anything.</summary>
    [GeneratedRegex($@"{Time}\S")]
    public static partial Regex AnyEvent();

    /// <summary>An event whose name is followed by something, and so was not cut off.</summary>
    [GeneratedRegex($@"{Time}{ExtraColumns}[A-Za-z_]\S*\s+\S")]
    public static partial Regex EventWithWholeName();

    /// <summary>What only a line of the scheduler has, however damaged the rest of that line is.</summary>
    [GeneratedRegex($@"\b(?:{EventNames})[:/]|PERF_RECORD_SWITCH|prev_comm=|next_comm=| ==> | CPU:[0-9]{{3}}")]
    public static partial Regex SignOfScheduler();

    /// <summary>
    /// What the tracers print beside their events: headers, summaries, records without a time, and the frames of call
    /// chains.
    /// </summary>
    [GeneratedRegex(
        """
            \A(?: [\s\x1a]*\z
                | cpus=[0-9] | version\ =\  | \s*CPU\ [0-9]+\ is\ empty | TRACE: | capturing\ trace
                | (?:Average\ wakeup|Maximum|Minimum)\ [Ll]atency | RT\ task\ timings
                | PERF_RECORD_[A-Z_]+\z
                | \t\s*[0-9a-f]+(?:\ |\z) | \ \ \S+(?::[0-9]+|\])(?:\ \(inlined\))?\z | \s*=>\  )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    public static partial Regex LineWithoutEvent();

    /// <summary>The core, as <c>[003]</c>, or in the latency format as a number joined to the flags.</summary>
    [GeneratedRegex(@"(?<!\S)\[(?<core>-?[0-9]{1,4})\][^\[]*\z|-[0-9]+\s+(?<core>[0-9]{1,4})[^0-9\s]\S*\s+\z")]
    public static partial Regex CoreColumn();

    /// <summary>A number as ftrace's option <c>fields</c> prints it: 0x78 (120).</summary>
    [GeneratedRegex(@"(?<==)0x[0-9a-f]+ \((?<decimal>-?[0-9]+)\)")]
    public static partial Regex NumberInBothBases();

    /// <summary>The fields of a switch, as the kernel prints them.</summary>
    [GeneratedRegex(
        @"(?<!\S)prev_comm=(?<prevname>.*?) prev_pid=(?<previd>[0-9]{1,9}) "
            + @"prev_prio=(?<priority>-?[0-9]{1,4}) prev_state=(?<state>\S+) (?:==> )?"
            + @"next_comm=(?<nextname>.*?) next_pid=(?<nextid>[0-9]{1,9}) next_prio="
    )]
    public static partial Regex KeyedSwitch();

    /// <summary>The fields of a switch in the short form: <c>a:7 [120] S ==&gt; b:8 [120]</c>.</summary>
    [GeneratedRegex(
        @"\A(?<prevname>.*?):(?<previd>[0-9]{1,9}) \[(?<priority>-?[0-9]{1,4})\] (?<state>\S+) ==> "
            + @"(?<nextname>.*):(?<nextid>[0-9]{1,9}) \["
    )]
    public static partial Regex ShortSwitch();

    /// <summary>The fields of a wake-up, as the kernel prints them.</summary>
    [GeneratedRegex(@"(?<!\S)comm=(?<name>.*?) pid=(?<id>[0-9]{1,9}) prio=")]
    public static partial Regex KeyedWakeUp();

    /// <summary>The fields of a wake-up in the short form: <c>a:7 [120] CPU:001</c>.</summary>
    [GeneratedRegex(@"\A(?<name>.*):(?<id>[0-9]{1,9}) \[")]
    public static partial Regex ShortWakeUp();

    /// <summary>The fields of a change of frequency.</summary>
    [GeneratedRegex(@"(?<!\S)state=(?<kilohertz>[0-9]{1,9}) cpu_id=(?<core>[0-9]{1,4})(?![\w.,])")]
    public static partial Regex Frequency();

    /// <summary>The text after the name of one of perf's switch records.</summary>
    [GeneratedRegex(@"\A(?<direction>IN|OUT preempt|OUT)(?=\s+(?:prev|next) |\s*\z|\s\s)")]
    public static partial Regex SwitchRecord();

    /// <summary>
    /// perf's columns before the time: comm, pid/tid, cpu, misc and tod. Only the thread's id must be there.
    /// </summary>
    [GeneratedRegex(
        @"\A(?:(?<name>.*?)\s+)?(?:-?[0-9]+/)?(?<id>-?[0-9]{1,9})(?:\s+\[-?[0-9]+\])?"
            + @"(?:\s+[KUHGgMESp]+)?(?:\s+[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9:.]+)?\z"
    )]
    public static partial Regex PerfTask();

    /// <summary>The ways in which perf, ftrace and trace-cmd say that they have lost events.</summary>
    [GeneratedRegex(
        @"PERF_RECORD_LOST lost (?<lost>[0-9]+)|\[LOST (?:(?<lost>[0-9]+) )?EVENTS\]"
            + @"|\[(?:(?<lost>[0-9]+) )?EVENTS DROPPED\]"
            + @"|entries-written: (?<kept>[0-9]+)/(?<lost>[0-9]+)"
    )]
    public static partial Regex Loss();
}
