namespace CompDse.Traces;

/// <summary>Reads a file in the Best Trace Format, in version 2.0 or later.</summary>
internal sealed class BtfFile
{
    /// <summary>
    /// The picoseconds by which an event may come before the one above it. The format forbids that, but tracers that
    /// merge the buffers of several cores do it. A longer step back is a counter that wrapped, or a second trace.
    /// </summary>
    private const long LongestStepBack = 1_000_000_000;

    private readonly string _path;
    private readonly Findings _findings;
    private readonly BtfHeader _header;
    private readonly BtfEntities _entities = new();
    private readonly BtfEvents _events;
    private readonly Dictionary<(string Type, string Action), long> _counts = [];

    /// <summary>The time of the first event, in the unit of the file.</summary>
    private long _origin;

    /// <summary>The picoseconds from the first event to the latest.</summary>
    private long _latest;

    private BtfFile(string path, Findings findings)
    {
        _path = path;
        _findings = findings;
        _header = new(findings);
        _events = new(_entities, findings);
    }

    public static bool IsAt(string path) => File.Exists(path) && FileFormats.Of(FileHead.Read(path)) == OwnFormats.Btf;

    public static BtfFile Read(string path, ReadContext context)
    {
        var file = new BtfFile(path, context.Findings);
        var options = new ReadOptions(Encoding: null, Columns: [], context);
        using var text = new TraceText(path, options, "a BTF trace", format => format == OwnFormats.Btf);
        var lineNumber = 0;
        foreach (var line in text.ReadLines(TraceText.LongestLine))
        {
            lineNumber++;
            file.ReadLine(line, new(path, lineNumber));
        }

        return file;
    }

    public RtosTrace ToTrace()
    {
        // The order is stable, so the events of one instant stay as the file has them.
        var inOrder = _events.All.OrderBy(next => next.Time);
        return new(_path, _entities.NamedTasks(), _entities.Cores, [.. inOrder], _latest);
    }

    public SurveyedSource Survey()
    {
        var names = SurveyedSource.Sorted(_entities.NamedTasks().Select(task => task.Name));
        var source = new SurveyedSource(Mode: null, Host: null, _path, _counts.Values.Sum(), Span(), names);
        foreach (var (kind, count) in _counts)
            source.EventsByName[$"{kind.Type} {kind.Action}"] = count;
        return source;
    }

    private Period Span()
    {
        if (_counts.Count == 0)
            return Period.Empty;

        var start = (long)((Int128)_origin * _header.UnitAt(new(_path)) / BtfHeader.PicosecondsPerNanosecond);
        return new(start, start + (_latest / BtfHeader.PicosecondsPerNanosecond));
    }

    private void ReadLine(string text, Location location)
    {
        // A spreadsheet fills short lines up with commas, and Ctrl-Z ends some files from Windows.
        var content = text.Trim().TrimEnd(',', '\u001a', '\0');
        var unquoted = content.Trim('"');
        if (unquoted == "")
            return;

        if (unquoted[0] == '#')
        {
            _header.Read(unquoted, location);
            return;
        }

        var line = BtfLine.Parse(content, _header, location);
        if (_counts.Count == 0)
            _origin = line.Time;
        _counts[(line.Type, line.Action)] = _counts.GetValueOrDefault((line.Type, line.Action)) + 1;
        _events.Add(line, PicosecondsOf(line));
    }

    private long PicosecondsOf(BtfLine line)
    {
        var unit = _header.UnitAt(line.Location);
        var nanoseconds = (Int128)line.Time * unit / BtfHeader.PicosecondsPerNanosecond;
        var time = ((Int128)line.Time - _origin) * unit;
        if (nanoseconds >= Period.Latest || time > Limits.PicosecondsInAnRtosTrace)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                "this time is over 10 days after the first event, or 146 years after zero. Check it, and #timeScale.",
                line.Location
            );
        }

        if (time < _latest)
            ReportStepBack(_latest - time, line.Location);

        var sinceStart = (long)Int128.Max(time, 0);
        _latest = Math.Max(_latest, sinceStart);
        return sinceStart;
    }

    private void ReportStepBack(Int128 picoseconds, Location location)
    {
        if (picoseconds > LongestStepBack)
        {
            throw new CompDseException(
                ErrorCode.Clock,
                "the time goes back by over 1 ms here. "
                    + "If the tracer's counter wrapped, or a second trace begins, keep only one part of the file. "
                    + "Otherwise sort the events by time.",
                location
            );
        }

        _findings.Add(
            ErrorCode.Clock,
            location,
            "this event is earlier than one above it",
            "The events were sorted by time. Check that all cores have one clock."
        );
    }
}
