using System.Security;
using System.Security.Cryptography;
using CompDse.Cli;

namespace CompDse.Tests;

/// <summary>
/// A user's projects outside the checkout, which take the package from a local feed and are built with the real
/// <c>dotnet</c>.
/// </summary>
internal sealed class StudyProject : IDisposable
{
    public static readonly string Version = StudyScaffold.Version;
    public static readonly string Package = $"""<PackageReference Include="CompDse.Codegen" Version="{Version}" />""";

    private static readonly Lazy<string> Feed = new(CreateFeed);

    /// <summary>
    /// A folder for projects. Other packages come from those that this repository has restored, so nothing is
    /// downloaded.
    /// </summary>
    public StudyProject()
    {
        Files.Write(
            "nuget.config",
            $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="built" value="{SecurityElement.Escape(Path.Combine(Feed.Value, "new"))}" />
                <add key="restored" value="{SecurityElement.Escape(Repository.Packages)}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="built"><package pattern="CompDse.*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """
        );
        Files.Write(
            "Directory.Build.props",
            $"""
            <Project>
              <PropertyGroup>
                <RestorePackagesPath>{SecurityElement.Escape(Path.Combine(Feed.Value, "cache"))}</RestorePackagesPath>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """
        );
    }

    /// <summary>A folder with the one project <c>Study</c>.</summary>
    public StudyProject(string items, string outputType = "Exe")
        : this() => Add("Study.csproj", Package + items, $"<OutputType>{outputType}</OutputType>");

    public Scratch Files { get; } = new();

    public Dictionary<string, string> Environment { get; } =
        new() { ["MSBUILDDISABLENODEREUSE"] = "1", ["MSBUILDTERMINALLOGGER"] = "off" };

    public void Add(string project, string items, string properties = "") =>
        Files.Write(
            project,
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                {properties}
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """
        );

    public Outcome Build() =>
        File.Exists(Files["obj/project.assets.json"]) ? Dotnet("build", "--no-restore") : Dotnet("build");

    public Outcome Run(params string[] arguments) => Dotnet(["bin/Debug/net10.0/Study.dll", .. arguments]);

    public Outcome Dotnet(params string[] arguments) => Shell.Run(Files.Root, Environment, "dotnet", arguments);

    public void Dispose() => Files.Dispose();

    /// <summary>
    /// NuGet keeps a version for good, so each build of the package gets a feed and a cache of its own.
    /// </summary>
    private static string CreateFeed()
    {
        using var content = new MemoryStream();
        typeof(Tool).Assembly.GetManifestResourceStream("CompDse.Codegen").CopyTo(content);
        var package = content.ToArray();

        var digest = Convert.ToHexString(SHA256.HashData(package))[..8];
        var feed = Path.Combine(AppContext.BaseDirectory, $"feed é {digest}");
        foreach (var olderFeed in Directory.GetDirectories(AppContext.BaseDirectory, "feed é *").Except([feed]))
            Directory.Delete(olderFeed, recursive: true);

        var packageFolder = Directory.CreateDirectory(Path.Combine(feed, "new")).FullName;
        File.WriteAllBytes(Path.Combine(packageFolder, $"CompDse.Codegen.{Version}.nupkg"), package);
        return feed;
    }
}
