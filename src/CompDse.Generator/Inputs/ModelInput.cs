using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>
/// A model's outline and what the project calls it. Equal inputs are equal values, so the later steps are skipped for
/// them.
/// </summary>
internal sealed record ModelInput(string Path, string? Text, string Name, string Namespace, bool NameIsTaken = false)
{
    public static ModelInput? From(
        AdditionalText file,
        AnalyzerConfigOptionsProvider provider,
        CancellationToken cancellation
    )
    {
        var options = provider.GetOptions(file);
        if (!options.TryGetValue("build_metadata.AdditionalFiles.CompDseName", out var name) || name == "")
            return null;

        options.TryGetValue("build_metadata.AdditionalFiles.CompDseNamespace", out var space);
        return new(file.Path, file.GetText(cancellation)?.ToString(), name, space ?? "");
    }

    // The name is also that of the model's folder beside the assembly, and some file systems ignore case.
    public static ImmutableArray<ModelInput> MarkClashes(ImmutableArray<ModelInput> inputs)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. inputs
                .OrderBy(input => input.Path, StringComparer.Ordinal)
                .Select(input => input with { NameIsTaken = !names.Add(input.Name) }),
        ];
    }
}
