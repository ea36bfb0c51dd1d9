using System.Globalization;
using System.Text.RegularExpressions;
using static CompDse.Traces.KernelPatterns;

namespace CompDse.Traces;

/// <summary>
/// Reads the scheduler's events as <c>perf script</c>, ftrace and <c>trace-cmd report</c> print them, also inside a
/// page of systrace. Each line is a task, a core, a time, an event and its fields. Other events are passed over, and
/// other lines are counted.
/// </summary>
internal sealed class KernelText(string path, Findings findings, bool isPage)
{
    /// <summary>No event of the scheduler is nearly this long, and the patterns stay fast below it.</summary>
    private const int LongestEvent = 1000;

    private const string HowToPrint =
        "print it with 'perf script --ns --show-switch-events' or 'trace-cmd report -t', and leave out no column";

    private readonly SchedulerLog _log = new(path);
    private readonly bool _isPage = isPage;
    private int _line;

    /// <summary>Whether reading is in a part of a page that holds no trace.</summary>
    private bool _isInMarkup = isPage;

    private bool _isLineWhole = true;

    private Location Here => new(path, _line);

    /// <summary>Whether a file of a host's folder is to be read as the scheduler's events.</summary>
    public static bool IsIn(string file)
    {
        var name = HostSources.PlainName(file);
        if (HasUsualName(file))
            return true;
        return Path.GetExtension(name) is not (".json" or ".csv" or ".tsv" or ".md" or ".data" or ".dat" or ".old")
            && FileFormats.OfFile(file) == OwnFormats.KernelText;
    }

    public static bool HasUsualName(string file) => HostSources.PlainName(file) is "perf.txt" or "ftrace.txt";

    public static SchedulerLog Read(string path, TextOptions options)
    {
        using var text = TraceText.OfKernel(path, options.Encoding, options.Context.Progress);
        var reader = new KernelText(path, options.Context.Findings, text.IsPage);
        foreach (var line in text.Lines(LongestEvent))
            reader.Read(line);

        if (!reader._isLineWhole && text.Tail is [.., not ('\n' or '\r')])
            throw reader.CutOff();
        return reader._log.HasSwitches
            ? reader._log
            : throw new CompDseException(
                ErrorCode.TraceValue,
                "there is no sched_switch event with a time in seconds here. Record sched:sched_switch on the monotonic clock, "
                    + "and print it without ftrace's latency-format, or print switch records with 'perf script --show-switch-events'.",
                new(path)
            );
    }

    private static int? Core(string task) =>
        CoreColumn().Match(task) is { Success: true } match ? Number(match.Groups["core"]) : null;

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // A tracer that gives no number has lost at least one event.
    private static long LostCount(Group digits) =>
        digits.Success ? (long)Math.Min(double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture), 1e15) : 1;

    private void Read(string line)
    {
        _line++;
        _isLineWhole = true;
        if (line.EndsWith('\0'))
        {
            findings.Add(
                ErrorCode.SkippedInput,
                Here,
                "the text is followed by zeros",
                "They were taken for the unused part of a buffer."
            );
            line = line.TrimEnd('\0');
        }

        var isComment = line.AsSpan().TrimStart() is ['#', ..];
        var e = line is ['#', ..] ? Match.Empty : EventOfScheduler().Match(line);
        if (e.Success || line.StartsWith("# tracer:", StringComparison.Ordinal))
            _isInMarkup = false;
        if (_isPage && line.Contains("</script>", StringComparison.OrdinalIgnoreCase))
            _isInMarkup = true;

        if (e.Success)
            ReadEvent(e, task: line[..e.Index], fields: line[(e.Index + e.Length)..].Trim());
        else if (!_isInMarkup && !NoteLoss(line) && !isComment)
            PassOver(line);
    }

    private void PassOver(string line)
    {
        var isOfScheduler = SignOfScheduler().IsMatch(line);
        if (!isOfScheduler && (EventWithWholeName().IsMatch(line) || Accessory().IsMatch(line)))
            return;

        // An event without fields cannot be told from an event whose name was cut off.
        _isLineWhole = false;
        if (isOfScheduler || !AnyEvent().IsMatch(line))
            Skip(line);
    }

    private void Skip(string text) =>
        findings.Skipped(
            Here,
            1,
            "line",
            $"CompDse does not understand '{FieldText.Excerpt(text.AsSpan().Trim())}'",
            $"This line is the first. If the scheduler's events are among them, {HowToPrint}."
        );

    private void ReadEvent(Match e, string task, string fields)
    {
        if (!FieldText.TrySeconds(e.Groups["time"].Value.Replace(',', '.'), out var time))
            throw Unreadable("time");

        // Where a line break was lost, a second event follows the fields of the first.
        if (
            fields.Contains(": ", StringComparison.Ordinal)
            && EventOfScheduler().Match(fields) is { Success: true } second
        )
        {
            Skip(fields[second.Index..]);
            fields = fields[..second.Index];
        }

        if (fields.Contains("=0x", StringComparison.Ordinal))
            fields = NumberInBothBases().Replace(fields, "${decimal}");

        switch (e.Groups["event"].Value)
        {
            case "sched_switch":
                ReadSwitch(time, task, Fields(fields, KeyedSwitch(), ShortSwitch()));
                break;
            case "cpu_frequency":
                var frequency = Fields(fields, Frequency());
                _log.SetFrequency(time, Number(frequency["core"]), Number(frequency["kilohertz"]));
                break;
            case ['P', ..] record:
                ReadSwitchRecord(time, task, fields, isCpuWide: record != "PERF_RECORD_SWITCH");
                break;
            case var wake:
                _log.Wake(time, Thread(Fields(fields, KeyedWake(), ShortWake()), ""), isEarly: wake == "sched_waking");
                break;
        }
    }

    private void ReadSwitch(long time, string task, GroupCollection fields)
    {
        var core = Core(task) ?? throw Unreadable("core");
        _log.Switch(
            time,
            core,
            Thread(fields, "prev"),
            Number(fields["priority"]),
            IsRunnable(fields["state"].Value),
            Thread(fields, "next")
        );
    }

    private void ReadSwitchRecord(long time, string task, string fields, bool isCpuWide)
    {
        var kind = Fields(fields, SwitchRecord())["direction"].Value switch
        {
            "IN" => SchedulerEventKind.Dispatched,
            "OUT" => SchedulerEventKind.Blocked,
            _ => SchedulerEventKind.Preempted,
        };
        var columns = PerfTask().Match(task.Trim());
        var thread = columns.Success ? Thread(columns.Groups, "") : throw Unreadable("thread");
        _log.SwitchRecord(time, Core(task) ?? -1, thread, kind, isCpuWide);
    }

    // A state is printed as letters, or in the raw forms as the kernel's bits.
    private bool IsRunnable(string state)
    {
        if (!char.IsAsciiDigit(state[0]))
            return state is "R" or "R+";

        var isNumber = state is ['0', 'x', .. var hex]
            ? long.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bits)
            : long.TryParse(state, NumberStyles.None, CultureInfo.InvariantCulture, out bits);
        return isNumber ? SchedulerLog.IsRunnable(bits) : throw Unreadable("state");
    }

    /// <returns>Whether the line is one in which a tracer counts its lost events.</returns>
    private bool NoteLoss(string line)
    {
        var loss = Loss().Match(line);
        if (!loss.Success)
            return false;

        var kept = loss.Groups["kept"].Success ? LostCount(loss.Groups["kept"]) : 0;
        var lost = LostCount(loss.Groups["lost"]) - kept;
        if (lost > 0)
            findings.Lost(Here, lost, "event");
        return true;
    }

    private GroupCollection Fields(string text, params ReadOnlySpan<Regex> patterns)
    {
        foreach (var pattern in patterns)
        {
            if (pattern.Match(text) is { Success: true } match)
                return match.Groups;
        }

        throw Unreadable("fields");
    }

    private int Thread(GroupCollection fields, string which) =>
        _log.Named(Number(fields[which + "id"]), fields[which + "name"].ValueSpan);

    private CompDseException Unreadable(string part) =>
        new(
            ErrorCode.TraceValue,
            $"the {part} of this event cannot be read. If the file was cut off, copy it again; otherwise {HowToPrint}.",
            Here
        );

    private CompDseException CutOff() =>
        new(
            ErrorCode.TraceTruncated,
            "the last line is not whole. The file seems cut off: copy it again, or delete this line.",
            Here
        );
}
