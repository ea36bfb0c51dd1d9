using System.IO.Compression;

namespace CompDse.Tests;

/// <summary>
/// Runs the real tool, with 256 MB of heap and 20 s of processor time, on inputs just over the limits in
/// docs/limits.md.
/// </summary>
public sealed class LimitTests : IDisposable
{
    private const long MB = 1_000_000;
    private const long GB = 1000 * MB;
    private const string Rt = "traces/production/rt";
    private const string Sweep = "simulate Line.model --cores main=1,2 --measure utilisation:main --core-power *=1W:7W";

    private readonly Scratch _files = new();

    public LimitTests() => _files.Copy(Repository.At("tests/released/0.1.0"), "");

    public void Dispose() => _files.Dispose();

    // The files are sparse, and take no room.
    [Needs("/proc/self")]
    public void A_file_that_is_too_large_is_refused_unread()
    {
        _files.Write(
            "ctf/metadata",
            "/* CTF 1.8 */ trace { major = 1; minor = 8; byte_order = le; }; event { name = e; fields := struct { string s; }; };"
        );
        var checkpoint = Path.GetRelativePath(_files.Root, Directory.GetFiles(_files["checkpoints/sweep"])[0]);
        (string File, long Limit, string Command)[] readers =
        [
            ($"{Rt}/execution.csv", 64 * GB, "derive traces -o new"),
            ($"{Rt}/status.csv", 64 * GB, "derive traces -o new"),
            ("perf.txt", 64 * GB, "inspect perf.txt"),
            ("run.btf", 64 * GB, "derive run.btf -o new"),
            ("ctf/stream", 64 * GB, "inspect ctf"),
            ("ctf/metadata", 64 * MB, "inspect ctf"),
            ($"{Rt}/host.json", MB, "derive traces -o new"),
            ("traces/tracepoints.json", MB, "derive traces -o new"),
            ("mine/omnet/Makefile.scriban", MB, "omnet Line.model -o new --templates mine"),
            ("Line.model/outline.compdse", 256 * MB, "simulate Line.model"),
            ("Line.model/.compdse-files", 256 * MB, "derive traces -o Line.model"),
            ("Line.model/production.events", 16 * GB, "simulate Line.model"),
            ("Line.model/production.times", 16 * GB, "validate Line.model"),
            (checkpoint, 16 * GB, $"{Sweep} --merge checkpoints/sweep"),
            ("sweep/results.json", GB, $"{Sweep} --baseline sweep"),
            ("networks/star.xml", GB, "network validate networks/star.xml"),
            ("networks/traffic.json", GB, "inspect networks/traffic.json"),
            ("networks/delays.csv", 64 * GB, "network calibrate networks/delays.csv"),
            ("worst-cases/cases.json", GB, "wctt flows.xml --replay worst-cases/cases.json"),
            ("flows.xml", 256 * MB, "wctt flows.xml"),
            ("big.uml", 64 * MB, "simulate big.uml"),
            ("big.amxmi", 256 * MB, "timing big.amxmi"),
        ];

        Assert.All(readers, reader =>
        {
            var original = File.Exists(_files[reader.File]) ? File.ReadAllText(_files[reader.File]) : "";
            Lengthen(_files.Write(reader.File, original), reader.Limit + 1);
            var outcome = RunCapped(reader.Command);
            _files.Write(reader.File, original);
            AssertRefused(
                outcome,
                $"{reader.File}: error CDSE1014: this file has more than {new DataSize(reader.Limit)}"
            );
        });
    }

    [Needs("/proc/self")]
    public void An_endless_line_is_refused()
    {
        Lengthen(_files[$"{Rt}/execution.csv"], 10 * GB);
        AssertRefused(RunCapped("derive traces -o new"), "execution.csv(271): error CDSE1014");

        Lengthen(_files["Line.model/production.events"], 10 * GB);
        AssertRefused(RunCapped("simulate Line.model"), "production.events: error CDSE1014");
    }

    [Needs("/proc/self")]
    public void A_gzip_bomb_is_refused()
    {
        var status = File.ReadAllBytes(_files[$"{Rt}/status.csv"]);
        var megabyteOfLineBreaks = Enumerable.Repeat((byte)'\n', (int)MB).ToArray();
        using (var packed = new GZipStream(File.Create(_files[$"{Rt}/status.csv"]), CompressionLevel.Optimal))
        {
            packed.Write(status);
            for (var megabyte = 0; megabyte < 500; megabyte++)
                packed.Write(megabyteOfLineBreaks);
        }

        AssertRefused(
            RunCapped("derive traces -o new"),
            "status.csv: error CDSE1014: this file unpacks to over 200 times"
        );
    }

    [Needs("/proc/self")]
    public void Too_many_elements_points_or_messages_are_refused_before_they_are_made()
    {
        var values = string.Join(',', Enumerable.Range(1, 101));
        _files.Write("many.uml", $"<a>{string.Concat(Enumerable.Repeat("<b/>", 1_000_001))}</a>");

        AssertRefused(RunCapped("simulate many.uml"), "error CDSE1014");
        AssertRefused(RunCapped($"simulate Line.model --cores *={values} --priority scan={values}"), "error CDSE3011");
        AssertRefused(RunCapped($"search Line.model --priority *={values} --strategy exhaustive"), "error CDSE3011");
        AssertRefused(RunCapped($"omnet Line.model --cores *={values} -o new"), "error CDSE4005");
        AssertRefused(RunCapped("search Line.model --evaluations 1000001"), "1000000");
        AssertRefused(RunCapped("simulate Line.model --cores main=65537"), "65536");
        AssertRefused(RunCapped("network generate star --nodes 20001 -o new/star.json"), "20000");
        AssertRefused(RunCapped("network generate mesh --nodes 1002 -o new/mesh.json"), "1000000");
        AssertRefused(
            RunCapped("network generate poisson networks/star.json --duration 11s --interval 1us -o new/traffic.json"),
            "10000000"
        );
    }

    [Needs("/proc/self")]
    public void An_input_within_the_limits_but_over_the_memory_is_an_error_too()
    {
        Lengthen(_files["networks/traffic.json"], 900 * MB);
        AssertRefused(RunCapped("inspect networks/traffic.json"), "error CDSE4010");
    }

    private static void Lengthen(string path, long length)
    {
        using var file = File.OpenWrite(path);
        file.SetLength(length);
    }

    private void AssertRefused(Outcome outcome, string text)
    {
        var withoutThousandsSeparators = outcome.Errors.Replace(",", "");
        Assert.True(outcome.ExitCode == 2 && withoutThousandsSeparators.Contains(text), $"No '{text}' in: {outcome}");
        Assert.False(Path.Exists(_files["new"]));
    }

    private Outcome RunCapped(string command)
    {
        const string Script = "ulimit -t 20; DOTNET_GCHeapHardLimit=0x10000000 exec dotnet \"$@\"";
        return Shell.Run(_files.Root, "sh", ["-c", Script, "sh", Repository.Tool, .. command.Split(' ')]);
    }
}
