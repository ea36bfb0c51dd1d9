using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// Reads the scheduler's events as <c>perf script</c>, ftrace and <c>trace-cmd report</c> print them, also inside a
/// page of systrace. Each line is a task, a core, a time, an event and its fields. Other events are ignored, and other
/// lines are counted.
/// </summary>
internal sealed class KernelText
{
    /// <summary>No event of the scheduler is nearly this long, and the patterns stay fast below it.</summary>
    private const int LongestEvent = 1000;

    /// <summary>A damaged count of lost events is cut to this value, so that sums of counts do not overflow.</summary>
    private const double MostLostEvents = 1e15;

    private const string HowToPrint =
        "print it with 'perf script --ns --show-switch-events' or 'trace-cmd report -t', and leave out no column";

    private readonly string _path;
    private readonly Findings _findings;
    private readonly SchedulerLog _log;
    private readonly bool _isPage;
    private int _lineNumber;

    /// <summary>Whether reading is in a part of a page that holds no trace.</summary>
    private bool _isInMarkup;

    /// <summary>Whether the last line that was read may be only the beginning of a line.</summary>
    private bool _mayBeCutOff;

    private KernelText(string path, Findings findings, bool isPage)
    {
        _path = path;
        _findings = findings;
        _log = new SchedulerLog(path);
        _isPage = isPage;
        _isInMarkup = isPage;
    }

    private Location Location => new(_path, _lineNumber);

    public static StatusTrace Read(string path, ReadOptions options)
    {
        using var text = new TraceText(path, options, "text from perf or ftrace", MayHaveEvents);
        var reader = new KernelText(path, options.Context.Findings, text.IsPage);
        foreach (var line in text.ReadLines(LongestEvent))
            reader.ReadLine(line);

        var lacksFinalLineBreak = text.Tail is [.., not ('\n' or '\r')];
        if (reader._mayBeCutOff && lacksFinalLineBreak)
            throw reader.CutOff();
        if (!reader._log.HasSwitches)
            throw reader.NoSwitches();

        return reader._log.ToStatus(options.Context.Findings);
    }

    private static bool MayHaveEvents(FileFormat format) =>
        format == OwnFormats.KernelText || FileFormats.MayBeKernelText(format);

    private static int? ReadCore(string taskColumns)
    {
        var match = KernelPatterns.CoreColumn().Match(taskColumns);
        return match.Success ? ReadNumber(match.Groups["core"]) : null;
    }

    private static int ReadNumber(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static long ReadEventCount(Group digits) =>
        (long)Math.Min(double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture), MostLostEvents);

    private void ReadLine(string line)
    {
        _lineNumber++;
        _mayBeCutOff = false;
        if (line.EndsWith('\0'))
        {
            ReportZeros();
            line = line.TrimEnd('\0');
        }

        var schedulerEvent = line.StartsWith('#') ? Match.Empty : KernelPatterns.EventOfScheduler().Match(line);
        if (_isPage)
            FollowMarkup(line, schedulerEvent.Success);

        if (schedulerEvent.Success)
            ReadEvent(line, schedulerEvent);
        else if (!_isInMarkup)
            ReadOtherLine(line);
    }

    // The trace in a page begins with its header or its first event, and ends with its script element.
    private void FollowMarkup(string line, bool isEvent)
    {
        if (isEvent || line.StartsWith("# tracer:", StringComparison.Ordinal))
            _isInMarkup = false;
        if (line.Contains("</script>", StringComparison.OrdinalIgnoreCase))
            _isInMarkup = true;
    }

    private void ReadOtherLine(string line)
    {
        var loss = KernelPatterns.Loss().Match(line);
        if (loss.Success)
        {
            ReportLoss(loss);
            return;
        }

        var isComment = line.AsSpan().TrimStart().StartsWith('#');
        if (isComment)
            return;

        var isOfScheduler = KernelPatterns.SignOfScheduler().IsMatch(line);
        if (!isOfScheduler && IsKnownToBeWhole(line))
            return;

        // An event without fields cannot be told from an event whose name was cut off.
        _mayBeCutOff = true;
        if (isOfScheduler || !KernelPatterns.AnyEvent().IsMatch(line))
            ReportSkipped(line);
    }

    private static bool IsKnownToBeWhole(string line) =>
        KernelPatterns.EventWithWholeName().IsMatch(line) || KernelPatterns.LineWithoutEvent().IsMatch(line);

    /// <param name="line">The whole line.</param>
    /// <param name="timeAndName">Its middle, between the columns of the task and the fields of the event.</param>
    private void ReadEvent(string line, Match timeAndName)
    {
        var time = ReadTime(timeAndName.Groups["time"].ValueSpan);
        var fields = CleanFields(line.AsSpan(timeAndName.Index + timeAndName.Length).Trim().ToString());
        var taskColumns = line.AsSpan(0, timeAndName.Index);
        var name = timeAndName.Groups["event"].ValueSpan;
        switch (name)
        {
            case "sched_switch":
                ReadSwitch(time, taskColumns.ToString(), fields);
                break;
            case "cpu_frequency":
                ReadFrequencyChange(time, fields);
                break;
            case "PERF_RECORD_SWITCH" or "PERF_RECORD_SWITCH_CPU_WIDE":
                ReadSwitchRecord(time, taskColumns.ToString(), fields, isCpuWide: name is not "PERF_RECORD_SWITCH");
                break;
            default:
                ReadWakeUp(time, fields, isEarly: name is "sched_waking");
                break;
        }
    }

    private long ReadTime(ReadOnlySpan<char> seconds)
    {
        // In some locales, the tracers print a decimal comma.
        if (seconds.Contains(','))
            seconds = seconds.ToString().Replace(',', '.');
        if (!FieldText.TrySeconds(seconds, out var nanoseconds))
            throw Unreadable("time");

        return nanoseconds;
    }

    /// <summary>Gives the fields of one event, with each number in decimal digits alone.</summary>
    private string CleanFields(string fields)
    {
        // Where a line break was lost, a second event follows the fields of the first.
        var mayHaveSecondEvent = fields.Contains(": ", StringComparison.Ordinal);
        var secondEvent = mayHaveSecondEvent ? KernelPatterns.EventOfScheduler().Match(fields) : Match.Empty;
        if (secondEvent.Success)
        {
            ReportSkipped(fields[secondEvent.Index..]);
            fields = fields[..secondEvent.Index];
        }

        if (fields.Contains("=0x", StringComparison.Ordinal))
            fields = KernelPatterns.NumberInBothBases().Replace(fields, "${decimal}");
        return fields;
    }

    private void ReadSwitch(long time, string taskColumns, string fieldText)
    {
        var fields = MatchFields(fieldText, KernelPatterns.KeyedSwitch(), KernelPatterns.ShortSwitch());
        var core = ReadCore(taskColumns);
        if (core is null)
            throw Unreadable("core");

        var previous = ReadThread(fields["previd"], fields["prevname"]);
        var priority = ReadNumber(fields["priority"]);
        var staysRunnable = IsRunnable(fields["state"].ValueSpan);
        var next = ReadThread(fields["nextid"], fields["nextname"]);
        _log.AddSwitch(time, core.Value, previous, priority, staysRunnable, next);
    }

    private void ReadSwitchRecord(long time, string taskColumns, string fieldText, bool isCpuWide)
    {
        var fields = MatchFields(fieldText, KernelPatterns.SwitchRecord());
        var kind = fields["direction"].ValueSpan switch
        {
            "IN" => SchedulerEventKind.Dispatched,
            "OUT" => SchedulerEventKind.Blocked,
            _ => SchedulerEventKind.Preempted,
        };

        var task = KernelPatterns.PerfTask().Match(taskColumns.Trim());
        if (!task.Success)
            throw Unreadable("thread");

        var thread = ReadThread(task.Groups["id"], task.Groups["name"]);
        var core = ReadCore(taskColumns) ?? SchedulerEvent.UnknownCore;
        _log.AddSwitchRecord(time, core, thread, kind, isCpuWide);
    }

    private void ReadWakeUp(long time, string fieldText, bool isEarly)
    {
        var fields = MatchFields(fieldText, KernelPatterns.KeyedWakeUp(), KernelPatterns.ShortWakeUp());
        _log.AddWakeUp(time, ReadThread(fields["id"], fields["name"]), isEarly);
    }

    private void ReadFrequencyChange(long time, string fieldText)
    {
        var fields = MatchFields(fieldText, KernelPatterns.Frequency());
        _log.AddFrequencyChange(time, ReadNumber(fields["core"]), ReadNumber(fields["kilohertz"]));
    }

    /// <summary>Notes a thread's name in the log, and gives its id.</summary>
    private int ReadThread(Group id, Group name)
    {
        var thread = ReadNumber(id);
        _log.AddThread(thread, name.ValueSpan);
        return thread;
    }

    // A state is printed as letters, or in the raw forms as the kernel's bits.
    private bool IsRunnable(ReadOnlySpan<char> state)
    {
        if (!char.IsAsciiDigit(state[0]))
            return state is "R" or "R+";

        var isHexadecimal = state.StartsWith("0x");
        var digits = isHexadecimal ? state["0x".Length..] : state;
        var style = isHexadecimal ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!long.TryParse(digits, style, CultureInfo.InvariantCulture, out var bits))
            throw Unreadable("state");

        return ThreadStates.IsRunnable(bits);
    }

    /// <summary>Splits an event's fields by the first pattern that fits.</summary>
    private GroupCollection MatchFields(string text, params ReadOnlySpan<Regex> patterns)
    {
        foreach (var pattern in patterns)
        {
            var match = pattern.Match(text);
            if (match.Success)
                return match.Groups;
        }

        throw Unreadable("fields");
    }

    private void ReportLoss(Match loss)
    {
        // A tracer that gives no number has lost at least one event. The header of ftrace gives the events that were
        // written, and those of them that were kept.
        var lost = loss.Groups["lost"].Success ? ReadEventCount(loss.Groups["lost"]) : 1;
        if (loss.Groups["kept"].Success)
            lost -= ReadEventCount(loss.Groups["kept"]);
        if (lost > 0)
            _findings.AddLoss(Location, lost, "event");
    }

    private void ReportZeros() =>
        _findings.Add(
            ErrorCode.SkippedInput,
            Location,
            "the text is followed by zeros",
            "They were taken for the unused part of a buffer."
        );

    private void ReportSkipped(string text) =>
        _findings.AddSkipped(
            Location,
            count: 1,
            "line",
            $"CompDse does not understand '{FieldText.Excerpt(text.AsSpan().Trim())}'",
            $"This line is the first. If the scheduler's events are among them, {HowToPrint}."
        );

    private CompDseException Unreadable(string part) =>
        new(
            ErrorCode.TraceValue,
            $"the {part} of this event cannot be read. If the file was cut off, copy it again; otherwise {HowToPrint}.",
            Location
        );

    private CompDseException CutOff() =>
        new(
            ErrorCode.TraceTruncated,
            "the last line is not whole. The file seems cut off: copy it again, or delete this line.",
            Location
        );

    private CompDseException NoSwitches() =>
        new(
            ErrorCode.TraceValue,
            "there is no sched_switch event with a time in seconds here. "
                + "Record sched:sched_switch on the monotonic clock, and print it without ftrace's latency-format, "
                + "or print switch records with 'perf script --show-switch-events'.",
            new(_path)
        );
}
