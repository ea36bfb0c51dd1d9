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
    private const string Name = "Scriban.Signed";

    private static readonly Lazy<Assembly> Copy = new(Load);

    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "Any method that names a type of Scriban needs it before its first line."
    )]
    public static void Offer()
    {
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            AssemblyLoadContext
                .GetLoadContext(typeof(PrivateScriban).Assembly)
                ?.Resolving += (_, wanted) => wanted.Name == Name ? Copy.Value : null;
        }
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "The native tool has Scriban compiled in, and never comes here."
    )]
    private static Assembly Load()
    {
        using var image = typeof(PrivateScriban).Assembly.GetManifestResourceStream($"{Name}.dll")!;
        return new AssemblyLoadContext(Name).LoadFromStream(image);
    }
}
