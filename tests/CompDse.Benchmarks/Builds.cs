using System.Security;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Compares the build of a study of the scanner-size system with that of an empty console project.</summary>
internal static class Builds
{
    private const string StudySource = """
        static class Studies
        {
            [Experiment]
            public static Experiment Cores() =>
                Experiment.From(Scanner.AsTraced).Vary(Scanner.AsTraced.Platform.Hosts[0].Cores, [2, 4]);
        }
        """;

    public static void Measure(Bench bench)
    {
        Shell.Run(Repository.Root, "dotnet", "pack", "src/CompDse.Codegen", "-o", bench.Files["feed"]).Succeeded();
        Bench.Derive(bench.Traces).Save(bench.Files["stored"]);

        var tracesItem = $"""<CompDseTraces Include="{SecurityElement.Escape(bench.Traces)}" Name="Scanner" />""";
        var modelItem = """<CompDseModel Include="../stored" Name="Scanner" />""";
        var fromTraces = WriteStudy(bench, "from-traces", tracesItem, rendersOmnet: true);
        var fromModel = WriteStudy(bench, "from-model", modelItem, rendersOmnet: false);
        var empty = bench.WriteEmptyProject("console");

        var full = Timing.Medians(rounds: 3, FullBuild(empty), FullBuild(fromModel), FullBuild(fromTraces));
        WriteRatio("full build from a stored model, without OMNeT++", full[1], emptySeconds: full[0]);
        WriteRatio("full build from traces, with OMNeT++", full[2], emptySeconds: full[0]);

        var unchanged = Timing.Medians(rounds: 5, () => TimeBuild(empty), () => TimeBuild(fromTraces));
        WriteRatio("the latter with nothing changed", unchanged[1], emptySeconds: unchanged[0]);
    }

    private static void WriteRatio(string what, double seconds, double emptySeconds) =>
        BenchmarkTable.WriteRatio($"{what} / empty project", "at most 2", seconds, emptySeconds);

    /// <summary>Writes a study that takes the package from the local feed, and gives its folder.</summary>
    /// <param name="bench">The bench that has the feed.</param>
    /// <param name="name">The name of the folder.</param>
    /// <param name="modelItem">The MSBuild item that names the study's traces or stored model.</param>
    /// <param name="rendersOmnet">Whether the build renders the OMNeT++ project.</param>
    private static string WriteStudy(Bench bench, string name, string modelItem, bool rendersOmnet)
    {
        var majorAndMinor = typeof(Design).Assembly.GetName().Version!.ToString(fieldCount: 2);
        var renderOmnet = rendersOmnet ? "true" : "false";
        bench.Files.Write($"{name}/Studies.cs", StudySource);
        bench.Files.Write(
            $"{name}/Study.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <NuGetAudit>false</NuGetAudit>
                <ImplicitUsings>enable</ImplicitUsings>
                <CompDseRenderOmnet>{renderOmnet}</CompDseRenderOmnet>
                <RestoreSources>../feed</RestoreSources>
                <RestorePackagesPath>../cache</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="CompDse.Codegen" Version="{majorAndMinor}.*" />
                {modelItem}
              </ItemGroup>
            </Project>
            """
        );
        return bench.Files[name];
    }

    /// <summary>A trial that deletes the project's output folders, and then times its build.</summary>
    private static Func<double> FullBuild(string project) =>
        () =>
        {
            foreach (var folder in Directory.GetDirectories(project))
                Directory.Delete(folder, recursive: true);
            return TimeBuild(project);
        };

    private static double TimeBuild(string project) =>
        Timing.SecondsOf(() => Shell.Run(project, "dotnet", "build", "-c", "Release").Succeeded());
}
