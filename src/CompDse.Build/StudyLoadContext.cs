using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace CompDse.Build;

/// <summary>
/// Loads a study with its own dependencies, except that it shares the library, so that its experiments are of our
/// types.
/// </summary>
internal sealed class StudyLoadContext(string study) : AssemblyLoadContext
{
    private readonly AssemblyDependencyResolver _resolver = new(study);

    /// <summary>Whether an assembly is for any processor, or for the one that runs the build.</summary>
    public static bool CanLoad(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        var headers = image.PEHeaders;
        var processor = RuntimeInformation.ProcessArchitecture;
        return headers.CoffHeader.Machine switch
        {
            Machine.I386 => processor == Architecture.X86 || !IsOnlyFor32Bits(headers.CorHeader!.Flags),
            Machine.Amd64 => processor == Architecture.X64,
            Machine.Arm64 => processor == Architecture.Arm64,
            Machine.ArmThumb2 => processor == Architecture.Arm,
            _ => true,
        };
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == typeof(Experiment).Assembly.GetName().Name || IsInRunningFramework(assemblyName))
            return null;
        return _resolver.ResolveAssemblyToPath(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static bool IsOnlyFor32Bits(CorFlags flags) =>
        flags.HasFlag(CorFlags.Requires32Bit) && !flags.HasFlag(CorFlags.Prefers32Bit);

    // A self-contained study has a framework of its own, which may be for another system and whose types are not the
    // library's.
    private static bool IsInRunningFramework(AssemblyName wanted)
    {
        var path = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{wanted.Name}.dll");
        return File.Exists(path) && AssemblyName.GetAssemblyName(path).Version >= wanted.Version;
    }
}
