using System.Security;
using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Benchmarks;

/// <summary>Building a study of the scanner-size system against building an empty console project.</summary>
internal static class Builds
{
    private const string Study = """
        static class Studies
        {
            [Experiment]
            public static Experiment Cores() => Experiment.From(Scanner.AsTraced).Vary(Scanner.AsTraced.Platform.Hosts[0].Cores, [2, 4]);
        }
        """;

    public static void Measure(Bench bench)
    {
        Shell.Run(Repository.Root, "dotnet", "pack", "src/CompDse.Codegen", "-o", bench.Files["feed"]).Succeeded();
        ModelDerivation.Derive(bench.Traces, new()).Save(bench.Files["stored"]);
        var fromTraces = Project(
            bench,
            "from-traces",
            $"""<CompDseTraces Include="{SecurityElement.Escape(bench.Traces)}" Name="Scanner" />""",
            render: true
        );
        var fromModel = Project(
            bench,
            "from-model",
            """<CompDseModel Include="../stored" Name="Scanner" />""",
            render: false
        );
        string[] projects = [bench.EmptyProject("console"), fromModel, fromTraces];

        var full = Bench.Medians(3, [.. projects.Select(project => (Func<double>)(() => Clean(project)()))]);
        Bench.Ratio("full build from a stored model, without OMNeT++ / empty project", "at most 2", full[1], full[0]);
        Bench.Ratio("full build from traces, with OMNeT++ / empty project", "at most 2", full[2], full[0]);
        var again = Bench.Medians(5, Build(projects[0]), Build(fromTraces));
        Bench.Ratio("the latter with nothing changed / empty project", "at most 2", again[1], again[0]);
    }

    private static string Project(Bench bench, string name, string item, bool render)
    {
        bench.Files.Write($"{name}/Studies.cs", Study);
        bench.Files.Write(
            $"{name}/Study.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><NuGetAudit>false</NuGetAudit>
                <ImplicitUsings>enable</ImplicitUsings><CompDseRenderOmnet>{(
                render ? "true" : "false"
            )}</CompDseRenderOmnet>
                <RestoreSources>../feed</RestoreSources><RestorePackagesPath>../cache</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="CompDse.Codegen" Version="{typeof(Design).Assembly.GetName().Version!.ToString(
                2
            )}.*" />{item}</ItemGroup>
            </Project>
            """
        );
        return bench.Files[name];
    }

    private static Func<double> Clean(string project)
    {
        foreach (var folder in Directory.GetDirectories(project))
            Directory.Delete(folder, recursive: true);
        return Build(project);
    }

    private static Func<double> Build(string project) =>
        Bench.Timed(() => Shell.Run(project, "dotnet", "build", "-c", "Release").Succeeded());
}
