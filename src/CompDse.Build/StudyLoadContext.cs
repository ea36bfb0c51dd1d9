using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace CompDse.Build;

/// <summary>
/// Loads a study with its own dependencies. Only the CompDse library is shared with the build, so that the study's
/// experiments have the types that the build knows.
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
            // An assembly for any processor is marked as I386 too, and only its flags tell the difference.
            Machine.I386 => processor == Architecture.X86 || !IsOnlyFor32Bits(headers.CorHeader!.Flags),
            Machine.Amd64 => processor == Architecture.X64,
            Machine.Arm64 => processor == Architecture.Arm64,
            Machine.ArmThumb2 => processor == Architecture.Arm,
            _ => true,
        };
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        // Returning null makes the runtime use the assembly that the build has.
        var isLibrary = assemblyName.Name == typeof(Experiment).Assembly.GetName().Name;
        if (isLibrary || IsInRunningFramework(assemblyName))
            return null;

        var path = _resolver.ResolveAssemblyToPath(assemblyName);
        return path is null ? null : LoadFromAssemblyPath(path);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        var path = _resolver.ResolveUnmanagedDllToPath(unmanagedDllName);
        return path is null ? nint.Zero : LoadUnmanagedDllFromPath(path);
    }

    private static bool IsOnlyFor32Bits(CorFlags flags) =>
        flags.HasFlag(CorFlags.Requires32Bit) && !flags.HasFlag(CorFlags.Prefers32Bit);

    // A self-contained study has a framework of its own, which may be for another system and whose types are not those
    // that the library uses. So the framework that runs the build comes first.
    private static bool IsInRunningFramework(AssemblyName wanted)
    {
        var path = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{wanted.Name}.dll");
        return File.Exists(path) && AssemblyName.GetAssemblyName(path).Version >= wanted.Version;
    }
}
