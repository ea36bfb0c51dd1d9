using System.Diagnostics;
using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Benchmarks;

/// <summary>
/// What the parts share: the scanner-size system, a folder to work in, and a way to time things side by side.
/// </summary>
internal sealed class Bench(string? traces) : IDisposable
{
    public Scratch Files { get; } = new();

    public string Traces => field ??= traces ?? Synthesize("scanner", new());

    public Design Fifo => field ??= WithFourCores(ModelDerivation.Derive(Traces, new()), Scheduler.Fifo);

    public static Design WithFourCores(Model model, Scheduler scheduler) =>
        model.AsTraced.Platform.Hosts.Aggregate(model.AsTraced, (next, host) =>
            next.With(host.Cores, 4).With(host.Scheduler, scheduler)
        );

    public static Func<double> Timed(Action action) =>
        () =>
        {
            var start = Stopwatch.GetTimestamp();
            action();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        };

    /// <summary>The median of each. They take turns, so that a busy spell of the machine hits all alike.</summary>
    public static double[] Medians(int rounds, params Func<double>[] candidates)
    {
        var values = Enumerable
            .Range(0, rounds)
            .Select(_ => Array.ConvertAll(candidates, candidate => candidate()))
            .ToList();
        return [.. candidates.Select((_, at) => values.Select(round => round[at]).Order().ElementAt(rounds / 2))];
    }

    public static void Row(string what, string target, string measured, string from = "") =>
        Console.WriteLine($"| {what} | {target} | {measured} | {from} |");

    public static void Ratio(string what, string target, double seconds, double against) =>
        Row(what, target, $"{seconds / against:0.0#}", $"{Time(seconds)} / {Time(against)}");

    public static void Skip(string what, string missing) => Row(what, "", "skipped", $"needs {missing}");

    public string Synthesize(string name, SyntheticSystem system)
    {
        system.Write(Files[name]);
        return Files[name];
    }

    /// <summary>Writes a console project that prints a line, and gives its folder.</summary>
    public string EmptyProject(string name)
    {
        Files.Write($"{name}/Program.cs", "System.Console.WriteLine(\"Hello\");\n");
        Files.Write(
            $"{name}/Empty.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><NuGetAudit>false</NuGetAudit></PropertyGroup>
            </Project>
            """
        );
        return Files[name];
    }

    public void Dispose() => Files.Dispose();

    private static string Time(double seconds) => seconds < 1 ? $"{seconds * 1000:F0} ms" : $"{seconds:F2} s";
}
