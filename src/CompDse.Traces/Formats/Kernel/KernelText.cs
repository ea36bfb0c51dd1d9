using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// Finds the events in the text that <c>perf script</c>, ftrace and <c>trace-cmd report</c> print, also inside a page
/// of systrace. Each line is a task, a core, a time, an event and its fields. Events that the caller does not want are
/// ignored, and other lines are counted.
/// </summary>
internal sealed class KernelText
{
    /// <summary>No event of the scheduler is nearly this long, and the patterns stay fast below it.</summary>
    private const int LongestEvent = 1000;

    /// <summary>A damaged count of lost events is cut to this value, so that sums of counts do not overflow.</summary>
    private const double MostLostEvents = 1e15;

    private readonly string _path;
    private readonly Findings _findings;
    private readonly Regex _wanted;
    private readonly Action<KernelLine> _add;
    private readonly bool _isPage;
    private int _lineNumber;

    /// <summary>Whether reading is in a part of a page that holds no trace.</summary>
    private bool _isInMarkup;

    /// <summary>Whether the last line that was read may be only the beginning of a line.</summary>
    private bool _mayBeCutOff;

    private KernelText(string path, Findings findings, bool isPage, Regex wanted, Action<KernelLine> add)
    {
        _path = path;
        _findings = findings;
        _wanted = wanted;
        _add = add;
        _isPage = isPage;
        _isInMarkup = isPage;
    }

    private Location Location => new(_path, _lineNumber);

    /// <param name="path">The file.</param>
    /// <param name="options">Its encoding, and where findings and progress go.</param>
    /// <param name="wanted">Matches the time and the name of the events to pass on.</param>
    /// <param name="add">Takes each of those events.</param>
    public static void Read(string path, ReadOptions options, Regex wanted, Action<KernelLine> add)
    {
        using var text = new TraceText(path, options, "text from perf or ftrace", MayHaveEvents);
        var reader = new KernelText(path, options.Context.Findings, text.IsPage, wanted, add);
        foreach (var line in text.ReadLines(LongestEvent))
            reader.ReadLine(line);

        var lacksFinalLineBreak = text.Tail is [.., not ('\n' or '\r')];
        if (reader._mayBeCutOff && lacksFinalLineBreak)
            throw reader.CutOff();
    }

    private static bool MayHaveEvents(FileFormat format) =>
        format == OwnFormats.KernelText || FileFormats.MayBeKernelText(format);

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

        var wantedEvent = line.StartsWith('#') ? Match.Empty : _wanted.Match(line);
        if (_isPage)
            FollowMarkup(line, wantedEvent.Success);

        if (wantedEvent.Success)
            ReadEvent(line, wantedEvent);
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
        _add(new(Location, line[..timeAndName.Index], time, timeAndName.Groups["event"].Value, fields));
    }

    private long ReadTime(ReadOnlySpan<char> seconds)
    {
        // In some locales, the tracers print a decimal comma.
        if (seconds.Contains(','))
            seconds = seconds.ToString().Replace(',', '.');
        if (!FieldText.TrySeconds(seconds, out var nanoseconds))
            throw KernelLine.Unreadable("time", Location);

        return nanoseconds;
    }

    /// <summary>Gives the fields of one event, with each number in decimal digits alone.</summary>
    private string CleanFields(string fields)
    {
        // Where a line break was lost, a second event follows the fields of the first.
        var mayHaveSecondEvent = fields.Contains(": ", StringComparison.Ordinal);
        var secondEvent = mayHaveSecondEvent ? _wanted.Match(fields) : Match.Empty;
        if (secondEvent.Success)
        {
            ReportSkipped(fields[secondEvent.Index..]);
            fields = fields[..secondEvent.Index];
        }

        if (fields.Contains("=0x", StringComparison.Ordinal))
            fields = KernelPatterns.NumberInBothBases().Replace(fields, "${decimal}");
        return fields;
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
            $"This line is the first. If the scheduler's events are among them, {KernelLine.HowToPrint}."
        );

    private CompDseException CutOff() =>
        new(
            ErrorCode.TraceTruncated,
            "the last line is not whole. The file seems cut off: copy it again, or delete this line.",
            Location
        );
}
