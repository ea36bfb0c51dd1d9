using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Times whole runs of the tool, both as the SDK alone builds it and compiled to native code.</summary>
/// <param name="bench">The bench, in whose folder the tool runs.</param>
/// <param name="kind">The kind of build, which also names its folder.</param>
internal sealed class CommandLine(Bench bench, string kind)
{
    private const string GnuTime = "/usr/bin/time";

    private string Tool => bench.Files[$"{kind}/CompDse.Cli"];

    public static void Measure(Bench bench)
    {
        Shell.Run(bench.WriteEmptyProject("empty"), "dotnet", "build", "-c", "Release", "-o", "out").Succeeded();
        WriteCtfTrace(bench.Files["ctf"]);

        new CommandLine(bench, "portable").PublishAndMeasure();
        if (Shell.Has("gcc") || Shell.Has("clang"))
            new CommandLine(bench, "native").PublishAndMeasure("-p:PublishAot=true");
        else
            BenchmarkTable.WriteSkipped("the native tool", "gcc or clang");
    }

    /// <summary>Writes a million sends, one every microsecond, by 16 processes on 4 CPUs.</summary>
    private static void WriteCtfTrace(string folder)
    {
        const int Events = 1_000_000;
        const int Cpus = 4;
        const int Processes = 16;
        const int FirstThreadId = 100;
        const int RecordEventId = 0;
        const long NanosecondsBetweenEvents = 1000;
        const long MessageBytes = 64;
        const long DurationNanoseconds = 0;

        var trace = new CtfWriter(folder, CtfWriter.RecordEvent);
        for (var index = 0; index < Events; index++)
        {
            var cpu = index % Cpus;
            var time = NanosecondsBetweenEvents * index;
            var process = index % Processes;
            object[] fields =
            [
                "instant",
                "send",
                $"m{index}",
                MessageBytes,
                DurationNanoseconds,
                "10.0.0.1:5000",
                "10.0.0.2:5000",
            ];
            trace.Event(cpu, time, RecordEventId, $"p{process}", FirstThreadId + process, fields);
        }

        trace.Save();
    }

    private void PublishAndMeasure(params string[] publishOptions)
    {
        string[] publish =
        [
            "publish",
            "src/CompDse.Cli",
            "-o",
            bench.Files[kind],
            "--artifacts-path",
            bench.Files[$"{kind}-build"],
            "--disable-build-servers",
            .. publishOptions,
        ];
        Shell.Run(Repository.Root, "dotnet", publish).Succeeded();

        string[] deriveArguments = ["derive", bench.Traces, "-o", "scanner.model"];
        MeasureTimeOfDeriving(deriveArguments);
        MeasureMemoryOfDeriving(deriveArguments);
        MeasureSimulatingTheSample();
        MeasureReadingCtf();
    }

    private void MeasureTimeOfDeriving(string[] arguments)
    {
        var traceFiles = Directory.GetFiles(bench.Traces, "*.csv", SearchOption.AllDirectories);
        var seconds = Timing.Medians(rounds: 3, Trial(Tool, arguments), Trial("md5sum", traceFiles));
        BenchmarkTable.WriteRatio($"`derive` / `md5sum`, {kind}", "at most 8", seconds[0], seconds[1]);
    }

    private void MeasureMemoryOfDeriving(string[] arguments)
    {
        if (!File.Exists(GnuTime))
        {
            BenchmarkTable.WriteSkipped("peak MB of `derive`", GnuTime);
            return;
        }

        // The format %M is the largest resident size in units of 1024 bytes.
        Run(GnuTime, ["-f", "%M", "-o", "peak", Tool, .. arguments]);
        var kibibytes = long.Parse(File.ReadAllText(bench.Files["peak"]), CultureInfo.InvariantCulture);
        var megabytes = kibibytes * 1024 / 1_000_000;
        BenchmarkTable.WriteRow($"peak MB of `derive`, {kind}", "under 500", $"{megabytes}");
    }

    private void MeasureSimulatingTheSample()
    {
        Run(Tool, "derive", Repository.SampleTraces, "-o", "sample.model");

        var emptyProgram = bench.Files["empty/out/Empty"];
        var seconds = Timing.Medians(rounds: 15, Trial(Tool, "simulate", "sample.model"), Trial(emptyProgram));
        BenchmarkTable.WriteRatio(
            $"`simulate` of the sample / an empty program, {kind}",
            "under 3",
            seconds[0],
            seconds[1]
        );
    }

    private void MeasureReadingCtf()
    {
        if (!Shell.Has("babeltrace2"))
        {
            BenchmarkTable.WriteSkipped("reading CTF", "babeltrace2");
            return;
        }

        var seconds = Timing.Medians(
            rounds: 5,
            Trial(Tool, "inspect", "ctf"),
            Trial("babeltrace2", "-o", "dummy", "ctf")
        );
        BenchmarkTable.WriteRatio(
            $"`inspect` of a million CTF events / `babeltrace2 -o dummy`, {kind}",
            "at most 1",
            seconds[0],
            seconds[1]
        );
    }

    private Func<double> Trial(string program, params string[] arguments) =>
        Timing.Trial(() => Run(program, arguments));

    private void Run(string program, params string[] arguments) =>
        Shell.Run(bench.Files.Root, program, arguments).Succeeded();
}
