using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Whole runs of the tool, both as the SDK alone builds it and compiled to native code.</summary>
internal static class CommandLine
{
    private const string Time = "/usr/bin/time";

    public static void Measure(Bench bench)
    {
        var files = bench.Files;
        Shell.Run(bench.EmptyProject("empty"), "dotnet", "build", "-c", "Release", "-o", "out").Succeeded();
        WriteCtf(files["ctf"]);
        Measure(bench, "portable", []);
        if (Shell.Has("gcc") || Shell.Has("clang"))
            Measure(bench, "native", ["-p:PublishAot=true"]);
        else
            Bench.Skip("the native tool", "gcc or clang");
    }

    private static void Measure(Bench bench, string kind, string[] options)
    {
        var files = bench.Files;
        string[] publish =
        [
            "publish",
            "src/CompDse.Cli",
            "-o",
            files[kind],
            "--artifacts-path",
            files[$"{kind}-build"],
            "--disable-build-servers",
        ];
        Shell.Run(Repository.Root, "dotnet", [.. publish, .. options]).Succeeded();
        var tool = files[$"{kind}/CompDse.Cli"];
        Func<double> Run(string program, params string[] arguments) =>
            Bench.Timed(() => Shell.Run(files.Root, program, arguments).Succeeded());

        string[] derive = ["derive", bench.Traces, "-o", "scanner.model"];
        var times = Bench.Medians(
            3,
            Run(tool, derive),
            Run("md5sum", Directory.GetFiles(bench.Traces, "*.csv", SearchOption.AllDirectories))
        );
        Bench.Ratio($"`derive` / `md5sum`, {kind}", "at most 8", times[0], times[1]);
        if (File.Exists(Time))
        {
            Run(Time, ["-f", "%M", "-o", "peak", tool, .. derive])();
            Bench.Row(
                $"peak MB of `derive`, {kind}",
                "under 500",
                $"{long.Parse(File.ReadAllText(files["peak"]), CultureInfo.InvariantCulture) * 1024 / 1_000_000}"
            );
        }
        else
        {
            Bench.Skip("peak MB of `derive`", Time);
        }

        Run(tool, "derive", Repository.SampleTraces, "-o", "sample.model")();
        times = Bench.Medians(15, Run(tool, "simulate", "sample.model"), Run(files["empty/out/Empty"]));
        Bench.Ratio($"`simulate` of the sample / an empty program, {kind}", "under 3", times[0], times[1]);

        if (!Shell.Has("babeltrace2"))
        {
            Bench.Skip("reading CTF", "babeltrace2");
            return;
        }

        times = Bench.Medians(5, Run(tool, "inspect", "ctf"), Run("babeltrace2", "-o", "dummy", "ctf"));
        Bench.Ratio(
            $"`inspect` of a million CTF events / `babeltrace2 -o dummy`, {kind}",
            "at most 1",
            times[0],
            times[1]
        );
    }

    private static void WriteCtf(string folder)
    {
        var trace = new CtfWriter(folder, CtfWriter.RecordEvent);
        for (var n = 0; n < 1_000_000; n++)
        {
            trace.Event(
                n % 4,
                1000L * n,
                0,
                $"p{n % 16}",
                100 + (n % 16),
                "instant",
                "send",
                $"m{n}",
                64L,
                0L,
                "10.0.0.1:5000",
                "10.0.0.2:5000"
            );
        }
        trace.Save();
    }
}
