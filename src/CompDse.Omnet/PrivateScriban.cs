using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace CompDse.Omnet;

/// <summary>
/// The package does not depend on Scriban, so that a study may have any version of it or none. For a study that renders
/// an INET project as it runs, this assembly carries a copy.
/// </summary>
internal static class PrivateScriban
{
    private const string SimpleName = "Scriban.Signed";

    private static readonly Lazy<Assembly> Copy = new(Load);

    /// <summary>Has the runtime fall back on the copy when it cannot find Scriban.</summary>
    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "Any method that names a type of Scriban needs it before its first line."
    )]
    public static void RegisterResolver()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
            return;

        var loadContext = AssemblyLoadContext.GetLoadContext(typeof(PrivateScriban).Assembly);
        if (loadContext is not null)
            loadContext.Resolving += Resolve;
    }

    private static Assembly? Resolve(AssemblyLoadContext context, AssemblyName wanted) =>
        wanted.Name == SimpleName ? Copy.Value : null;

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "The native tool has Scriban compiled in, and never comes here."
    )]
    private static Assembly Load()
    {
        using var image = typeof(PrivateScriban).Assembly.GetManifestResourceStream($"{SimpleName}.dll")!;
        return new AssemblyLoadContext(SimpleName).LoadFromStream(image);
    }
}
