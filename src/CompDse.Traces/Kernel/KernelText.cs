using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// Reads the scheduler's events as <c>perf script</c>, ftrace and <c>trace-cmd report</c> print them. Each line is a task, a
/// core, a time, an event and its fields. Names may contain blanks, colons and dashes, so the fields are found from their keys.
/// </summary>
internal sealed partial class KernelText(string path, Findings findings)
{
    /// <summary>No line of the scheduler is nearly this long, and the patterns stay fast below it.</summary>
    private const int LongestEvent = 1000;

    private readonly SchedulerLog _log = new(path);
    private int _line;

    private Location Here => new(path, _line);

    public static bool IsIn(string file)
    {
        var name = HostSources.PlainName(file);
        if (name is "perf.txt" or "ftrace.txt")
            return true;
        if (Path.GetExtension(name) is ".json" or ".csv" or ".tsv" or ".md" or ".data" or ".dat" or ".old")
            return false;

        using var text = new TraceText(file, null, ReadProgress.Silent);
        return text.Head.StartsWith("# tracer:", StringComparison.Ordinal)
            || text.Head.Split('\n').Any(line => line.Length <= LongestEvent && Event().IsMatch(line));
    }

    public static SchedulerLog Read(string path, TextOptions options)
    {
        using var text = new TraceText(path, options.Encoding, options.Context.Progress);
        var reader = new KernelText(path, options.Context.Findings);
        foreach (var line in text.Lines())
            reader.Read(line);

        if (text.Tail is [.., not ('\n' or '\r')] && Event().Match(text.Tail[(text.Tail.LastIndexOf('\n') + 1)..]) is { Success: false })
            throw reader.CutOff();
        return reader._log.Count > 0 ? reader._log : throw new CompDseException(
            ErrorCode.TraceValue,
            "there is no sched_switch event with a time in seconds here. "
            + "Record sched:sched_switch on the monotonic clock, or print switch records with 'perf script --show-switch-events'.",
            new(path));
    }

    private void Read(string line)
    {
        _line++;
        if (line.Length > LongestEvent)
            return;
        if (line is ['#', ..] || Event().Match(line) is not { Success: true } e)
        {
            NoteLoss(line);
            return;
        }

        var (task, fields) = (line[..e.Index], line[(e.Index + e.Length)..].Trim());
        var time = FieldText.TrySeconds(e.Groups["time"].Value.Replace(',', '.'), out var nanoseconds) ? nanoseconds : throw Unreadable("time");
        switch (e.Groups["event"].Value)
        {
            case "sched_switch":
                var change = Fields(fields, KeyedSwitch(), ShortSwitch());
                var state = change["state"].Value;
                var isRunnable = long.TryParse(state, CultureInfo.InvariantCulture, out var bits) ? SchedulerLog.IsRunnable(bits) : state is "R" or "R+";
                _log.Switch(
                    time, Core(task) ?? throw Unreadable("core"), Thread(change, "prev"), Number(change["priority"]), isRunnable, Thread(change, "next"));
                break;
            case "cpu_frequency":
                var frequency = Fields(fields, Frequency());
                _log.SetFrequency(time, Number(frequency["core"]), Number(frequency["kilohertz"]));
                break;
            case ['P', ..] record:
                var kind = Fields(fields, SwitchRecord())["direction"].Value switch
                {
                    "IN" => SchedulerEventKind.Dispatched,
                    "OUT" => SchedulerEventKind.Blocked,
                    _ => SchedulerEventKind.Preempted,
                };
                _log.SwitchRecord(time, Core(task) ?? -1, Thread(Fields(task.Trim(), PerfTask()), ""), kind, isCpuWide: record != "PERF_RECORD_SWITCH");
                break;
            case var wake:
                _log.Wake(time, Thread(Fields(fields, KeyedWake(), ShortWake()), ""), isEarly: wake == "sched_waking");
                break;
        }
    }

    private void NoteLoss(string line)
    {
        if (Loss().Match(line) is not { Success: true } loss)
            return;

        var lost = loss.Groups["kept"].Success ? Count(loss.Groups["lost"]) - Count(loss.Groups["kept"]) : Count(loss.Groups["lost"]);
        if (lost > 0)
            findings.Lost(Here, lost, "event");

        static long Count(Group digits) => digits.Success ? long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 1;
    }

    private GroupCollection Fields(string text, Regex pattern, Regex? other = null) =>
        pattern.Match(text) is { Success: true } match ? match.Groups : other is null ? throw Unreadable("fields") : Fields(text, other);

    private static int? Core(string task) => CoreColumn().Match(task) is { Success: true } match ? Number(match.Groups["core"]) : null;

    private int Thread(GroupCollection fields, string which) => _log.Named(Number(fields[which + "id"]), fields[which + "name"].ValueSpan);

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private CompDseException Unreadable(string part) => new(
        ErrorCode.TraceValue, $"the {part} of this event cannot be read. "
        + "If the file was cut off, copy it again; otherwise print it with 'perf script --ns' or 'trace-cmd report -t'.", Here);

    private CompDseException CutOff() =>
        new(ErrorCode.TraceTruncated, "the last line is not whole. The file seems cut off: copy it again, or delete this line.", Here);

    // perf may print a sample's period between the time and the event.
    [GeneratedRegex(
        @"(?<![0-9])(?<time>[0-9]{1,18}[.,][0-9]+): +(?:[0-9]+ +)?(?:sched:|power:)?"
        + @"(?:(?<event>sched_switch|sched_wakeup_new|sched_wakeup|sched_waking|cpu_frequency):|(?<event>PERF_RECORD_SWITCH(?:_CPU_WIDE)?) )")]
    private static partial Regex Event();

    // [003], or in ftrace's latency format a number joined to the flags.
    [GeneratedRegex(@"\[(?<core>-?[0-9]{1,4})\][^\[]*\z|-[0-9]+ +(?<core>[0-9]{1,4})[^0-9 ]\S* +\z")]
    private static partial Regex CoreColumn();

    [GeneratedRegex(
        @"\Aprev_comm=(?<prevname>.*?) prev_pid=(?<previd>[0-9]{1,9}) prev_prio=(?<priority>-?[0-9]{1,4}) prev_state=(?<state>\S+) (?:==> )?"
        + @"next_comm=(?<nextname>.*?) next_pid=(?<nextid>[0-9]{1,9}) next_prio=")]
    private static partial Regex KeyedSwitch();

    [GeneratedRegex(@"\A(?<prevname>.*?):(?<previd>[0-9]{1,9}) \[(?<priority>-?[0-9]{1,4})\] (?<state>\S+) ==> (?<nextname>.*):(?<nextid>[0-9]{1,9}) \[")]
    private static partial Regex ShortSwitch();

    [GeneratedRegex(@"\Acomm=(?<name>.*?) pid=(?<id>[0-9]{1,9}) prio=")]
    private static partial Regex KeyedWake();

    [GeneratedRegex(@"\A(?<name>.*):(?<id>[0-9]{1,9}) \[")]
    private static partial Regex ShortWake();

    [GeneratedRegex(@"\Astate=(?<kilohertz>[0-9]{1,9}) cpu_id=(?<core>[0-9]{1,4})")]
    private static partial Regex Frequency();

    [GeneratedRegex(@"\A(?<direction>IN|OUT preempt|OUT)\b")]
    private static partial Regex SwitchRecord();

    [GeneratedRegex(@"\A(?:(?<name>.*?) +)?(?:-?[0-9]+/)?(?<id>-?[0-9]{1,9})(?: +\[-?[0-9]+\])?\z")]
    private static partial Regex PerfTask();

    [GeneratedRegex(
        @"PERF_RECORD_LOST lost (?<lost>[0-9]{1,12})|\[LOST (?:(?<lost>[0-9]{1,12}) )?EVENTS\]|\[(?:(?<lost>[0-9]{1,12}) )?EVENTS DROPPED\]"
        + @"|entries-written: (?<kept>[0-9]{1,12})/(?<lost>[0-9]{1,12})")]
    private static partial Regex Loss();
}
