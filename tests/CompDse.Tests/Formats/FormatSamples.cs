using System.IO.Compression;

namespace CompDse.Tests;

/// <summary>
/// The beginnings of files in formats that CompDse does not read, each under words that its message must have.
/// </summary>
internal static class FormatSamples
{
    public const string LfsPointer = """
        version https://git-lfs.github.com/spec/v1
        oid sha256:0000000000000000000000000000000000000000000000000000000000000000
        size 12345

        """;

    private const string Otlp =
        """{"resourceSpans": [{"scopeSpans": [{"spans": [{"traceId": "0a", "spanId": "0b", "name": "get"}]}]}]}""";

    public static Dictionary<string, string> Texts { get; } =
        new()
        {
            ["Git LFS pointer"] = LfsPointer,
            ["Chrome trace"] = """{"traceEvents":[{"ph":"X","name":"work","pid":1,"tid":1,"ts":0,"dur":5}]}""",
            ["Trace Event JSON"] = """[{"ph":"B","name":"work","pid":1,"tid":1,"ts":0},""",
            ["OpenTelemetry"] = Otlp,
            ["OTLP JSON"] = $"{Otlp}\n{Otlp}\n",
            ["Zipkin"] =
                """[{"traceId":"0a","id":"0b","name":"get","timestamp":1,"duration":1,"localEndpoint":{"serviceName":"shop"}}]""",
            ["Jaeger"] =
                """{"data": [{"traceID": "0a", "spans": [{"traceID": "0a", "spanID": "0b", "operationName": "get"}]}]}""",
            ["speedscope"] = """{"shared": {"frames": [{"name": "main"}]}, "profiles": []}""",
            ["cpuprofile"] = """{"nodes": [{"id": 1, "callFrame": {"functionName": "(root)"}}], "startTime": 0}""",
            ["DBC"] = "VERSION \"\"\r\n\r\nNS_ : \r\n\tCM_\r\n\r\nBU_: Engine\r\nBO_ 100 Speed: 8 Engine\r\n",
            ["candump"] = "(1700000000.000100) can0 123#DEADBEEF\n",
            ["Amalthea"] =
                "<?xml version=\"1.0\"?>\n<!-- a > b -->\n"
                + "<am:Amalthea xmlns:am=\"http://app4mc.eclipse.org/amalthea/0.8.3\"><swModel/></am:Amalthea>",
            ["ARXML"] = "<?xml version=\"1.0\"?>\n<AUTOSAR><AR-PACKAGES/></AUTOSAR>",
            ["HTML page"] = "<!DOCTYPE html>\n<html><body>Sign in</body></html>",
            ["strace"] =
                "412   12:00:00.000100 read(3, \"ab\", 2)    = 2 <0.000011>\n412   12:00:00.000200 exit_group(0) = ?\n",
            ["Babeltrace"] =
                "[12:00:00.000000100] (+0.000000001) pc sched_switch: { cpu_id = 0 }, { prev_comm = \"a\" }\n",
            ["description of a ROS 2 bag"] = "rosbag2_bagfile_information:\n  version: 5\n",
            ["without the scheduler's events"] =
                "  demo   412 [001]    10.000100:     250000 cpu-clock:  401000 main+0x10 (/tmp/demo)\n",
        };

    public static Dictionary<string, byte[]> Binaries { get; } =
        new()
        {
            ["trace-cmd report"] = Padded([0x17, 0x08, .. "Dtracing6"u8]),
            ["traceconv systrace"] = [0x0a, 0x02, 0x40, 0x01, 0x0a, 0x04, 0x40, 0x02, 0x50, 0x01],
            ["(pcap)"] = Padded([0xd4, 0xc3, 0xb2, 0xa1, 2, 0, 4, 0]),
            ["(pcapng)"] = Padded([0x0a, 0x0d, 0x0d, 0x0a, 0x1c, 0, 0, 0, 0x4d, 0x3c, 0x2b, 0x1a, 1]),
            ["ETL"] = Padded([0, 0, 1, .. new byte[69], 2, 0, 2, 0xc0]),
            ["SQLite database"] = Padded("SQLite format 3\0"u8),
            ["ROS 2 bag"] = Padded("SQLite format 3\0CREATE TABLE topics(serialization_format TEXT)"u8),
            ["ROS 1 bag"] = Padded("#ROSBAG V2.0\n"u8),
            ["MCAP"] = Padded([0x89, .. "MCAP0\r\n"u8]),
            ["zstd -d"] = Padded([0x28, 0xb5, 0x2f, 0xfd]),
            ["Excel workbook"] = Zip("xl/workbook.xml"),
        };

    public static byte[] Packed(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Padded(ReadOnlySpan<byte> start) => [.. start, .. new byte[100]];

    private static byte[] Zip(string entry)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
            zip.CreateEntry(entry);
        return bytes.ToArray();
    }
}
