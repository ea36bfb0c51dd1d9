using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The formats that some command of CompDse reads: those of the <see cref="Importers"/>, the files of traces, and the
/// files that CompDse writes. A format's test may be lenient, as its reader reports what is wrong in a file.
/// </summary>
internal static partial class OwnFormats
{
    private const string HostFolderAdvice =
        "Put it in TRACES/<mode>/<host>/, and derive a model with 'compdse derive TRACES -o MODEL'.";

    public static readonly FileFormat Empty = FileFormat.Readable("an empty file", "Copy the file again.", head =>
        head.IsWholeFile && head.Text.AsSpan().IsWhiteSpace()
    );

    public static readonly FileFormat CtfMetadata = FileFormat.Readable(
        "the metadata of a CTF trace",
        "Give the trace's folder to 'compdse inspect' or 'compdse derive'.",
        IsCtfMetadata
    );

    public static readonly FileFormat CtfStream = FileFormat.Readable(
        "a stream of a CTF trace",
        "Give the folder that has it and its metadata to 'compdse inspect' or 'compdse derive'.",
        IsCtfStream
    );

    public static readonly FileFormat ExecutionTable = FileFormat.Readable(
        "an execution trace",
        HostFolderAdvice,
        head => HasColumns(head, ["location", "l"], ["class", "c"], ["id"])
    );

    public static readonly FileFormat StatusTable = FileFormat.Readable("a status trace", HostFolderAdvice, head =>
        HasColumns(head, ["start"], ["end"], ["state"])
    );

    public static readonly FileFormat DelayTable = FileFormat.Readable(
        "a table of delays",
        "Give it to 'compdse network calibrate'.",
        head =>
            HasColumns(
                head,
                ["size", "bytes", "size_bytes"],
                ["delay", "delay_s", "delay_ms", "delay_us", "delay_ns", "received"]
            )
    );

    public static readonly FileFormat KernelText = FileFormat.Readable(
        "a status trace from perf or ftrace",
        "Derive a model from it alone with 'compdse derive FILE -o MODEL', "
            + "or put it beside an execution trace in TRACES/<mode>/<host>/.",
        IsKernelText
    );

    public static readonly FileFormat Btf = FileFormat.Readable(
        "a BTF trace (Best Trace Format)",
        "Derive a model from this file alone, with 'compdse derive FILE -o MODEL'.",
        IsBtf
    );

    public static readonly FileFormat Gensim = GensimImporter.TopologyOrTraffic;

    /// <summary>A file has the first format in this list whose test it passes.</summary>
    public static readonly FileFormat[] All =
    [
        Empty,
        CtfStream,
        CtfMetadata,
        FileFormat.Readable(
            "a file of a derived model",
            "Give the folder that holds it to 'compdse simulate'. "
                + "A model's outline must be named outline.compdse.",
            head => HasHeader(head, "model", "events", "times")
        ),
        FileFormat.Readable("a checkpoint", "Name its folder with --checkpoint or --merge.", head =>
            HasHeader(head, "checkpoint")
        ),
        .. Importers.All.Select(importer => importer.Format),
        FileFormat.Readable("a file of starting conditions", "Give it to 'compdse wctt' with --replay.", head =>
            head.Json.HasKeys("version", "model", "cases")
        ),
        FileFormat.Readable("a file of results", "Name it with --baseline.", head =>
            head.Json.HasAnyTopLevelKey("model") && head.Json.HasAnyTopLevelKey("points", "search", "method")
        ),
        FileFormat.Readable(
            "the settings of a trace (host.json or tracepoints.json)",
            "Give the folder of traces to 'compdse inspect'.",
            head => IsHostSettings(head.Json) || IsTracepointSettings(head.Json)
        ),
        ExecutionTable,
        StatusTable,
        DelayTable,
        FileFormat.Readable("a table of results", "For --baseline, name the results.json beside it.", head =>
            HasColumns(head, ["makespan_s", "observed_s"])
        ),
        KernelText,
        Btf,
    ];

    /// <summary>
    /// Matches the part of a line of perf or ftrace text from the end of the time to the name of one of the scheduler's
    /// events.
    /// </summary>
    [GeneratedRegex(
        @"[0-9]:[ \t][^\r\n""]{0,40}?(?:\b(?:sched_switch|sched_wakeup|sched_wakeup_new|sched_waking|cpu_frequency)[:/]|PERF_RECORD_SWITCH)"
    )]
    public static partial Regex SchedulerEvent();

    /// <summary>A packet of a stream begins with the magic number 0xC1FC1FC1, in either byte order.</summary>
    private static bool IsCtfStream(FileHead head) =>
        head.StartsWith([0xc1, 0x1f, 0xfc, 0xc1]) || head.StartsWith([0xc1, 0xfc, 0x1f, 0xc1]);

    private static bool IsCtfMetadata(FileHead head)
    {
        // A packet of metadata begins with the magic number 0x75D11D57, in either byte order.
        var isInPackets = head.StartsWith([0x57, 0x1d, 0xd1, 0x75]) || head.StartsWith([0x75, 0xd1, 0x1d, 0x57]);
        var isCtf1Text = head.Text.StartsWith("/* CTF 1.", StringComparison.Ordinal);

        // CTF 2 has JSON fragments, each after a record separator.
        const char RecordSeparator = '\u001e';
        var isCtf2Text = head.Text.StartsWith(RecordSeparator) && head.Contains("\"preamble\"");
        return isInPackets || isCtf1Text || isCtf2Text;
    }

    private static bool IsKernelText(FileHead head)
    {
        if (head.Text.StartsWith("# tracer:", StringComparison.Ordinal))
            return true;

        return !head.Json.IsJson && SchedulerEvent().IsMatch(head.Text);
    }

    // A BTF trace has a #timeScale line, or events of the form TIME,SOURCE,INSTANCE,TYPE,TARGET,INSTANCE,ACTION.
    private static bool IsBtf(FileHead head) =>
        head.HasLine(@"(?i)^[ \t""]*#timeScale[ \t]")
        || head.HasLine(
            @"^[0-9]+, *[^,]+, *-?[0-9]*, *[TIR], *[^,]+, *[0-9]*, *(activate|start|preempt|resume|terminate)\b"
        );

    /// <summary>Whether a file begins with the header that CompDse gives one of these kinds of stored file.</summary>
    private static bool HasHeader(FileHead head, params string[] kinds) =>
        Array.Exists(kinds, kind => head.Text.StartsWith($"compdse-{kind} ", StringComparison.Ordinal));

    private static bool IsHostSettings(JsonOutline json) =>
        json.HasOnlyTopLevelKeys(
            "version",
            "frequency",
            "cores",
            "addresses",
            "clock_offset",
            "encoding",
            "lost_events"
        );

    private static bool IsTracepointSettings(JsonOutline json) =>
        json.HasOnlyTopLevelKeys("version", "events", "columns")
        && (json.HasKeys("location") || json.HasKeys("columns"));

    /// <summary>Whether one of the first lines is a table's header that has all these columns.</summary>
    /// <param name="head">The beginning of the file.</param>
    /// <param name="columns">For each column, the names that it may have.</param>
    private static bool HasColumns(FileHead head, params string[][] columns)
    {
        if (head.Json.IsJson)
            return false;

        foreach (var line in head.Lines)
        {
            var fields = line.Split(',', ';', '\t', '|');
            var namesInLine = fields.Select(ColumnName).ToHashSet(StringComparer.OrdinalIgnoreCase);
            if (Array.TrueForAll(columns, namesInLine.Overlaps))
                return true;
        }

        return false;
    }

    /// <summary>The name in a field of a header, without quotes, padding or a unit in brackets.</summary>
    private static string ColumnName(string field)
    {
        var beforeUnit = field.Split('(', '[')[0];
        return beforeUnit.Trim().Trim('"', '#', ' ', '\0');
    }
}
