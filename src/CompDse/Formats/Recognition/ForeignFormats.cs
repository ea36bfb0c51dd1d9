using System.Text;

namespace CompDse;

/// <summary>
/// The formats that people are likely to try and that CompDse does not read, each with the way to convert it if there
/// is one.
/// </summary>
internal static class ForeignFormats
{
    private const string RecordingAdvice =
        "There is no converter. Record the program with 'compdse record', or export its calls as execution.csv.";
    private const string TaskModelAdvice =
        "There is no converter. Declare its tasks as a workload in a study ('compdse new').";
    private const string CaptureAdvice =
        "For 'compdse network calibrate', export the time, size and delay of each message as CSV.";
    private const string CanBusAdvice = "There is no converter, as only Ethernet networks are analysed.";
    private const string SpreadsheetAdvice = "Save the sheet as CSV.";
    private const string RosBagAdvice =
        "A bag holds messages, but not the work of the nodes. Record the nodes with 'compdse record'.";

    public static readonly FileFormat LfsPointer = new(
        "a Git LFS pointer",
        "The file that it stands for was not fetched. Run 'git lfs install' and 'git lfs pull' in the repository.",
        head => IsLfsPointer(head.Bytes)
    );

    public static readonly FileFormat PerfData = new(
        "a binary recording of perf (perf.data)",
        "Give it to 'compdse derive' by itself. Beside an execution trace, "
            + "convert it with 'perf script --ns --show-switch-events -i FILE > perf.txt'.",
        head => head.StartsWith("PERFILE2"u8) || head.StartsWith("2ELIFREP"u8)
    );

    public static readonly FileFormat TraceDat = new(
        "a binary recording of trace-cmd (trace.dat)",
        "Convert it with 'trace-cmd report -t -i FILE > ftrace.txt'.",
        head => head.StartsWith("\u0017\bDtracing"u8)
    );

    public static readonly FileFormat HtmlPage = new(
        "an HTML page",
        "If it was saved in place of a download, fetch the raw file. A page of systrace is read if it has the scheduler's events.",
        head =>
            head.HasXmlRoot("html")
            || head.Text.AsSpan().TrimStart().StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
    );

    public static readonly FileFormat OtherKernelText = new(
        "text from perf or ftrace without the scheduler's events",
        "Record sched:sched_switch and sched:sched_wakeup, and print them with their names ('perf script --ns --show-switch-events').",
        // The line of an event has a process id, perhaps a CPU and flags, and then a time in seconds with a colon.
        head => head.HasLine(@"[0-9] +(\[-?[0-9]{3,4}\] +(\S+ +)?)?[0-9]+\.[0-9]{6,9}: +\S")
    );

    public static readonly FileFormat DamagedGzip = new(
        "gzip data that is damaged or cut off",
        "Copy the file again.",
        head => head.IsDamaged
    );

    /// <summary>
    /// The formats that a signature identifies. They are tested before the formats that are read, since an archive may
    /// hold a trace as plain text.
    /// </summary>
    public static readonly FileFormat[] WithSignature =
    [
        LfsPointer,
        DamagedGzip,
        PerfData,
        TraceDat,
        new("a packet capture (pcap)", CaptureAdvice, IsPcap),
        new("a packet capture (pcapng)", CaptureAdvice, head => head.StartsWith("\n\r\r\n"u8) && head.IsBinary),
        new(
            "a Windows event trace (ETL)",
            "There is no converter. Export its calls and context switches as execution.csv and status.csv.",
            IsEtl
        ),
        new("a trace of .NET's EventPipe (nettrace)", RecordingAdvice, head => head.StartsWith("Nettrace"u8)),
        new("a Java Flight Recorder file", RecordingAdvice, head => head.StartsWith("FLR\0"u8)),
        new("a compressed trace of atrace", "Record it again without -z.", head =>
            head.StartsWith("TRACE:\nx"u8) && head.IsBinary
        ),
        new("a ROS 1 bag", RosBagAdvice, head => head.StartsWith("#ROSBAG V"u8)),
        new("an MCAP file, such as a ROS 2 bag", RosBagAdvice, head => head.StartsWith([0x89, .. "MCAP"u8])),
        new("a ROS 2 bag in an SQLite database", RosBagAdvice, head =>
            IsSqlite(head) && head.Contains("serialization_format")
        ),
        new(
            "an SQLite database",
            "If it holds a trace, export that as CSV with 'sqlite3 -header -csv FILE QUERY'.",
            IsSqlite
        ),
        new("a log of a CAN bus (BLF)", CanBusAdvice, head => head.StartsWith("LOGG"u8) && head.HasAt(6, [0, 0])),
        new("a measurement file (ASAM MDF)", "Export its records as CSV.", head => head.StartsWith("MDF     "u8)),
        new("a Parquet table", "Export it as CSV.", head => head.StartsWith("PAR1"u8) && head.IsBinary),
        new("an Excel workbook (xlsx)", SpreadsheetAdvice, head =>
            ArchiveFormats.Zip.IsIn(head)
            && (head.Extension is ".xlsx" or ".xlsm" || ContainsAnyAscii(head, "xl/work", "xl/_rels"))
        ),
        new("an OpenDocument spreadsheet", SpreadsheetAdvice, head =>
            ArchiveFormats.Zip.IsIn(head) && ContainsAnyAscii(head, "opendocument.spreadsheet")
        ),
        new("an Excel workbook (xls) or another Office file", SpreadsheetAdvice, head =>
            head.StartsWith([0xd0, 0xcf, 0x11, 0xe0])
        ),
        .. ArchiveFormats.All,
        Archive("a 7-Zip archive", "7z x FILE", head => head.StartsWith([.. "7z"u8, 0xbc, 0xaf])),
        Compressed("bzip2", head => head.StartsWith("BZh"u8) && head.HasAt(4, "1AY&SY"u8)),
        Compressed("zstd", head => head.StartsWith([0x28, 0xb5, 0x2f, 0xfd])),
        Compressed("lz4", head => head.StartsWith([0x04, 0x22, 0x4d, 0x18])),
        new("a file that is packed with gzip twice", "Unpack it once with 'gzip -d FILE'.", head =>
            Gzip.IsIn(head.Bytes)
        ),
        new("a program (ELF)", "Record a run of it with 'compdse record -o TRACES -- PROGRAM'.", head =>
            head.StartsWith([0x7f, .. "ELF"u8])
        ),
    ];

    /// <summary>
    /// The formats that only the shape of their content identifies. They are tested after the formats that are read,
    /// since these tests are looser.
    /// </summary>
    public static readonly FileFormat[] ByShape =
    [
        new("an OpenTelemetry trace (OTLP protobuf)", RecordingAdvice, head =>
            IsProtobufList(head) && head.Contains("service.name")
        ),
        new(
            "a Perfetto trace (protobuf)",
            "Convert the scheduler's events with 'traceconv systrace FILE ftrace.txt'.",
            IsPerfetto
        ),
        new("a Chrome trace (Trace Event JSON)", RecordingAdvice, IsWorkloadTimeline),
        new("an OpenTelemetry trace (OTLP JSON)", RecordingAdvice, head =>
            head.Json.HasAnyTopLevelKey("resourceSpans", "resource_spans")
        ),
        new("a Jaeger trace (JSON)", RecordingAdvice, head =>
            head.Json.HasKeys("traceID", "spans") || head.Json.HasKeys("traceID", "spanID")
        ),
        new("a Zipkin trace (JSON)", RecordingAdvice, head => head.Json.HasKeys("traceId", "id")),
        new("a speedscope profile", RecordingAdvice, head =>
            head.Json.HasKeys("shared", "frames") || (head.Json.HasKeys("$schema") && head.Contains("speedscope"))
        ),
        new("a CPU profile of V8 (cpuprofile)", RecordingAdvice, head => head.Json.HasKeys("nodes", "callFrame")),
        new(
            "an Amalthea model in a schema from before APP4MC 0.9",
            "Convert it to version 0.9 or later with APP4MC's model migration.",
            AmaltheaFile.HasOldSchema
        ),
        new("an AUTOSAR description (ARXML)", TaskModelAdvice, head => head.HasXmlRoot("AUTOSAR")),
        new("an Excel workbook (XML)", SpreadsheetAdvice, head => head.HasXmlRoot("Workbook")),
        HtmlPage,
        new("a CAN database (DBC)", CanBusAdvice, head => head.HasLine(@"^(NS_ *:|BU_ *:|BO_ [0-9]+ \w+ *:)")),
        new("a log of a CAN bus (candump)", CanBusAdvice, head => head.HasLine(@"^\([0-9.]+\) \w+ [0-9A-F]{3,8}#")),
        new("a log of a CAN bus (ASC)", CanBusAdvice, head => head.HasLine(@"^base (hex|dec) +timestamps ")),
        new("the description of a ROS 2 bag", RosBagAdvice, head => head.HasLine("^rosbag2_bagfile_information:")),
        new("the output of strace", "Record the program with 'compdse record' in its place.", IsStrace),
        new("the text that Babeltrace prints", "Name the folder of the CTF trace itself.", head =>
            head.HasLine(@"^\[[0-9:. -]+\] (\(\+[0-9.?]+\) )?.*: \{ ")
        ),
        new("a report of 'perf sched'", "Print the events with 'perf script --ns > perf.txt'.", IsPerfSchedReport),
        OtherKernelText,
    ];

    public static bool IsLfsPointer(ReadOnlySpan<byte> start) => start.StartsWith("version https://git-lfs"u8);

    private static FileFormat Archive(string name, string command, Func<FileHead, bool> isIn) =>
        new(name, $"Unpack it with '{command}', and name what it holds.", isIn);

    private static FileFormat Compressed(string program, Func<FileHead, bool> isIn) =>
        new(
            $"an archive or file that is packed with {program}",
            $"Unpack it with 'tar -xf FILE' or '{program} -d FILE'.",
            isIn
        );

    private static bool IsSqlite(FileHead head) => head.StartsWith("SQLite format 3\0"u8);

    private static bool ContainsAnyAscii(FileHead head, params string[] names) =>
        Array.Exists(names, name => head.Bytes.IndexOf(Encoding.ASCII.GetBytes(name)) >= 0);

    // The magic number tells microseconds from nanoseconds, and is in the byte order of the machine that captured.
    private static bool IsPcap(FileHead head) =>
        head.Bytes
            is [0xd4, 0xc3, 0xb2, 0xa1, ..]
                or [0xa1, 0xb2, 0xc3, 0xd4, ..]
                or [0x4d, 0x3c, 0xb2, 0xa1, ..]
                or [0xa1, 0xb2, 0x3c, 0x4d, ..];

    // ETL has no magic number. After the first buffer's header comes an event with the marker of a 32-bit or a 64-bit
    // system header.
    private static bool IsEtl(FileHead head)
    {
        const int BufferHeaderLength = 72;
        var has32BitHeader = head.HasAt(BufferHeaderLength, [2, 0, 1, 0xc0]);
        var has64BitHeader = head.HasAt(BufferHeaderLength, [2, 0, 2, 0xc0]);
        var isBinaryNamedEtl = head.Extension == ".etl" && head.Bytes.Contains((byte)0);
        return has32BitHeader || has64BitHeader || isBinaryNamedEtl;
    }

    private static bool IsPerfetto(FileHead head) =>
        IsProtobufList(head) || (head.Extension is ".pftrace" or ".perfetto-trace" && head.IsBinary);

    /// <summary>
    /// Whether the head is a protobuf message that only repeats its field 1: each item is a tag, a length and that many
    /// bytes.
    /// </summary>
    private static bool IsProtobufList(FileHead head)
    {
        // The tag holds the field's number, 1, and the wire type of a value with a length, 2.
        const byte Tag = (1 << 3) | 2;
        const int LongestItem = 1 << 28;
        if (head.Bytes is not [Tag, ..] || !head.IsBinary)
            return false;

        using var reader = new BinaryReader(new MemoryStream(head.Bytes.ToArray()));
        try
        {
            while (reader.BaseStream.Position < head.Bytes.Length)
            {
                if (reader.ReadByte() != Tag)
                    return false;

                var length = reader.Read7BitEncodedInt();
                if (length is < 0 or > LongestItem)
                    return false;
                reader.BaseStream.Position += length;
            }
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            return false;
        }

        // The last item may run past the end of the head, but not past the end of the file.
        return !head.IsWholeFile || reader.BaseStream.Position == head.Bytes.Length;
    }

    // The events may be a bare array, in which each has its phase "ph".
    private static bool IsWorkloadTimeline(FileHead head) =>
        head.Json.HasKeys("traceEvents") || head.Json.HasKeys("ph", "pid") || head.Json.HasKeys("ph", "ts");

    private static bool IsPerfSchedReport(FileHead head) => head.HasLine(@"wait time +sch delay|\| +Runtime ms +\|");

    // A line of strace has a call with its result, as in "read(3, ...) = 2", perhaps after a process id and a time.
    private static bool IsStrace(FileHead head) =>
        head.HasLine(
            @"^(\[pid +[0-9]+\] |[0-9]+ +)? *([0-9:.]+ +)?[a-z_0-9]+\(.*(\) += (-?[0-9]|\?)|<unfinished \.\.\.>)"
        );
}
