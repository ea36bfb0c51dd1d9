using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The formats that some command of CompDse reads. A test may be lenient, as the format's reader reports what is wrong
/// in a file.
/// </summary>
internal static partial class OwnFormats
{
    private const string IntoHostFolder =
        "Put it in TRACES/<mode>/<host>/, and derive a model with 'compdse derive TRACES -o MODEL'.";

    public static readonly FileFormat Empty = Own("an empty file", "Copy the file again.", head =>
        head.IsWholeFile && head.Text.AsSpan().IsWhiteSpace()
    );

    public static readonly FileFormat CtfMetadata = Own(
        "the metadata of a CTF trace",
        "Give the trace's folder to 'compdse inspect'.",
        IsCtfMetadata
    );

    public static readonly FileFormat CtfStream = Own(
        "a stream of a CTF trace",
        "Give the folder that has it and its metadata to 'compdse inspect'.",
        head => head.StartsWith([0xc1, 0x1f, 0xfc, 0xc1]) || head.StartsWith([0xc1, 0xfc, 0x1f, 0xc1])
    );

    public static readonly FileFormat ExecutionTable = Own("an execution trace", IntoHostFolder, head =>
        HasColumns(head, ["location", "l"], ["class", "c"], ["id"])
    );

    public static readonly FileFormat StatusTable = Own("a status trace", IntoHostFolder, head =>
        HasColumns(head, ["start"], ["end"], ["state"])
    );

    public static readonly FileFormat DelayTable = Own(
        "a table of delays",
        "Give it to 'compdse network calibrate'.",
        head =>
            HasColumns(
                head,
                ["size", "bytes", "size_bytes"],
                ["delay", "delay_s", "delay_ms", "delay_us", "delay_ns", "received"]
            )
    );

    public static readonly FileFormat KernelText = Own("a status trace from perf or ftrace", IntoHostFolder, head =>
        head.Text.StartsWith("# tracer:", StringComparison.Ordinal)
        || (!head.Json.IsJson && SchedulerEvent().IsMatch(head.Text))
    );

    public static readonly FileFormat Gensim = Own(
        "a topology or traffic in GeNSim's format",
        "Give it to a command of 'compdse network'.",
        IsGensim
    );

    public static readonly FileFormat Wopanet = Own(
        "a network with flows in WOPANet's XML",
        "Give it to 'compdse wctt'.",
        head => head.HasXmlRoot("elements")
    );

    public static readonly FileFormat TsnStreams = Own(
        "a list of TSN streams",
        "Give it to 'compdse wctt'.",
        IsTsnStreams
    );

    public static readonly FileFormat Uml = Own(
        "a UML model",
        "Give it to 'compdse simulate', under a name that ends in .uml.",
        head => head.HasXmlRoot("XMI", "Model", "Package") && (head.Contains("xmlns:uml") || head.Contains("/uml2/"))
    );

    public static readonly FileFormat[] All =
    [
        Empty,
        CtfStream,
        CtfMetadata,
        Own("a file of a derived model", "Give the folder that holds it to 'compdse simulate'.", head =>
            HasHeader(head, "model", "events", "times")
        ),
        Own("a checkpoint", "Name its folder with --checkpoint or --merge.", head => HasHeader(head, "checkpoint")),
        Gensim,
        Wopanet,
        Uml,
        TsnStreams,
        Own("a file of starting conditions", "Give it to 'compdse wctt' with --replay.", head =>
            head.Json.Has("version", "model", "cases")
        ),
        Own("a file of results", "Name it with --baseline.", head =>
            head.Json.HasAnyAtTop("model") && head.Json.HasAnyAtTop("points", "search", "method")
        ),
        Own(
            "the settings of a trace (host.json or tracepoints.json)",
            "Give the folder of traces to 'compdse inspect'.",
            IsTraceSettings
        ),
        ExecutionTable,
        StatusTable,
        DelayTable,
        Own("a table of results", "For --baseline, name the results.json beside it.", head =>
            HasColumns(head, ["makespan_s", "observed_s"])
        ),
        KernelText,
    ];

    /// <summary>
    /// The part of a line of perf or ftrace text from the end of the time to the name of one of the scheduler's events.
    /// </summary>
    [GeneratedRegex(
        @"[0-9]:[ \t][^\r\n""]{0,40}?(?:\b(?:sched_switch|sched_wakeup|sched_wakeup_new|sched_waking|cpu_frequency)[:/]|PERF_RECORD_SWITCH)"
    )]
    public static partial Regex SchedulerEvent();

    private static FileFormat Own(string name, string advice, Func<FileHead, bool> isIn) =>
        new(name, advice, isIn) { IsRead = true };

    private static bool IsCtfMetadata(FileHead head) =>
        head.StartsWith([0x57, 0x1d, 0xd1, 0x75])
        || head.StartsWith([0x75, 0xd1, 0x1d, 0x57])
        || head.Text.StartsWith("/* CTF 1.", StringComparison.Ordinal)
        || (head.Text.StartsWith('\u001e') && head.Contains("\"preamble\""));

    private static bool HasHeader(FileHead head, params string[] kinds) =>
        Array.Exists(kinds, kind => head.Text.StartsWith($"compdse-{kind} ", StringComparison.Ordinal));

    private static bool IsTraceSettings(FileHead head) =>
        head.Json.HasOnlyAtTop("version", "frequency", "cores", "addresses", "clock_offset", "encoding", "lost_events")
        || (
            head.Json.HasOnlyAtTop("version", "events", "columns")
            && (head.Json.Has("location") || head.Json.Has("columns"))
        );

    // A CPU profile of V8 has "nodes" too.
    private static bool IsGensim(FileHead head) =>
        head.HasXmlRoot("topology", "traffic")
        || head.Json.TextAtTop("type").ToLowerInvariant() is "topology" or "traffic"
        || (
            head.Json.HasAnyAtTop("nodes", "arrivals") && !head.Json.HasAnyAtTop("cases") && !head.Json.Has("callFrame")
        );

    // The first stream may lie beyond the head, after a long comment.
    private static bool IsTsnStreams(FileHead head) =>
        head is { Json.IsJson: false, XmlRoot: "" }
        && (
            TsnStream().IsMatch(head.Text)
            || (!head.IsWholeFile && head.Text.StartsWith("/*", StringComparison.Ordinal) && !head.Contains("*/"))
        );

    /// <summary>Whether one of the first lines has, for each of these columns, one of its names.</summary>
    private static bool HasColumns(FileHead head, params string[][] columns) =>
        !head.Json.IsJson && Array.Exists(head.Lines, line =>
        {
            var names = line.Split(',', ';', '\t', '|').Select(ColumnName).ToHashSet(StringComparer.OrdinalIgnoreCase);
            return Array.TrueForAll(columns, names.Overlaps);
        });

    // A unit in brackets may follow the name.
    private static string ColumnName(string field) => field.Split('(', '[')[0].Trim().Trim('"', '#', ' ', '\0');

    [GeneratedRegex(@"(?:\A|[\r\n]|\*/)[ \t]*TSN_Stream\s|\.trafficClass\s*=")]
    private static partial Regex TsnStream();
}
