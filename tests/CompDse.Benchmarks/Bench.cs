using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Benchmarks;

/// <summary>
/// What the benchmarks share: a folder to work in, and a system of the size of a lithography scanner.
/// </summary>
/// <param name="traces">The folder of the system's traces, or null to synthesise them.</param>
internal sealed class Bench(string? traces) : IDisposable
{
    private const int CoresPerHost = 4;

    public Scratch Files { get; } = new();

    /// <summary>The folder that has the traces of the scanner-size system.</summary>
    public string Traces => field ??= traces ?? Synthesize("scanner", new SyntheticSystem());

    /// <summary>The scanner-size system with four cores and the <c>fifo</c> scheduler on every host.</summary>
    public Design FifoDesign => field ??= DeriveFifoDesign(Traces);

    /// <summary>Derives a model from traces with the default options.</summary>
    public static Model Derive(string traceFolder) => ModelDerivation.Derive(traceFolder, new());

    /// <summary>Derives a design from traces, and gives every host four cores and the <c>fifo</c> scheduler.</summary>
    public static Design DeriveFifoDesign(string traceFolder)
    {
        var asTraced = Derive(traceFolder).AsTraced;
        var design = asTraced;
        foreach (var host in asTraced.Platform.Hosts)
            design = design.With(host.Cores, CoresPerHost).With(host.Scheduler, Scheduler.Fifo);
        return design;
    }

    /// <summary>Writes the traces of a made-up system, and gives their folder.</summary>
    public string Synthesize(string name, SyntheticSystem system)
    {
        system.Write(Files[name]);
        return Files[name];
    }

    /// <summary>Writes a console project that prints a line, and gives its folder.</summary>
    public string WriteEmptyProject(string name)
    {
        Files.Write($"{name}/Program.cs", "System.Console.WriteLine(\"Hello\");\n");
        Files.Write(
            $"{name}/Empty.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """
        );
        return Files[name];
    }

    public void Dispose() => Files.Dispose();
}
