using System.Reflection;

namespace CompDse.Tests;

/// <summary>The paths in the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string SampleTraces => At("samples/ProductionLine/traces");

    public static string SyntheticTraces => At("tests/traces/synthetic");

    /// <summary>The tool as a program, in the tests' own folder.</summary>
    public static string Tool => Path.Combine(AppContext.BaseDirectory, "CompDse.Cli.dll");

    /// <summary>Where NuGet has put the packages that the tests were built with.</summary>
    public static string Packages =>
        typeof(Repository)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "Packages")
            .Value!;

    public static string At(string path) => Path.GetFullPath(Path.Combine(Root, path));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "CompDse.Codegen.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
