using System.Reflection;
using System.Security;

namespace CompDse.Tests;

/// <summary>A user's project outside the checkout, built with the real <c>dotnet</c>.</summary>
internal sealed class StudyProject : IDisposable
{
    private static readonly string Configuration = typeof(StudyProject).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

    private bool _restored;

    public StudyProject(string items, string outputType = "Exe") => Files.Write("Study.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>{outputType}</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
          <Import Project="{SecurityElement.Escape(Repository.At("build/CompDse.Checkout.targets"))}" />
        </Project>
        """);

    public Scratch Files { get; } = new();

    public Outcome Build()
    {
        var outcome = _restored ? Dotnet("build", "--no-restore") : Dotnet("build", "-p:RestoreRecursive=false");
        _restored = true;
        return outcome;
    }

    public Outcome Clean() => Dotnet("clean");

    public Outcome Run(params string[] arguments) => Shell.Run(Files.Root, "dotnet", [$"bin/{Configuration}/net10.0/Study.dll", .. arguments]);

    public void Dispose() => Files.Dispose();

    // The checkout is built already, and other tests are using it.
    private Outcome Dotnet(params string[] arguments) =>
        Shell.Run(Files.Root, "dotnet", [.. arguments, "-c", Configuration, "-p:BuildProjectReferences=false", "-nodeReuse:false", "-tl:off"]);
}
