namespace CompDse.Tests;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string SampleTraces => At("samples/ProductionLine/traces");

    public static string SyntheticTraces => At("tests/traces/synthetic");

    public static string At(string path) => Path.GetFullPath(Path.Combine(Root, path));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "CompDse.Codegen.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
