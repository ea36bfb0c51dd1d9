using System.Diagnostics.CodeAnalysis;

namespace CompDse;

/// <summary>Finds the copy of a model or a network file that the build put beside an assembly.</summary>
internal static class GeneratedCopies
{
    /// <summary>The folder that has the files from which a class was generated.</summary>
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is expected.")]
    public static string FolderOf(Type generated)
    {
        // An assembly inside a single-file program has no location.
        var assembly = generated.Assembly;
        var assemblyFolder = Path.GetDirectoryName(assembly.Location);
        if (string.IsNullOrEmpty(assemblyFolder))
            assemblyFolder = AppContext.BaseDirectory;

        return Path.Combine(assemblyFolder, "compdse", assembly.GetName().Name ?? "", generated.Name);
    }
}
