using System.Reflection;
using System.Runtime.Loader;

namespace CompDse.Build;

/// <summary>Loads a study with its own dependencies, except that it shares the library, so that its experiments are of our types.</summary>
internal sealed class StudyLoadContext(string study) : AssemblyLoadContext
{
    private readonly AssemblyDependencyResolver _resolver = new(study);

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name != typeof(Experiment).Assembly.GetName().Name && _resolver.ResolveAssemblyToPath(assemblyName) is { } path
            ? LoadFromAssemblyPath(path)
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
