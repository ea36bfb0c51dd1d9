using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>
/// The outline of a model or a network, and what the project calls its class. Inputs are compared by value, so the
/// compiler skips the later steps for an input that did not change.
/// </summary>
/// <param name="Path">The outline's file.</param>
/// <param name="OutlineText">The content of that file, or null if it cannot be read.</param>
/// <param name="ClassName">The name of the class to generate.</param>
/// <param name="Namespace">The namespace of the class, which is empty for the global namespace.</param>
internal sealed record ModelInput(string Path, string? OutlineText, string ClassName, string Namespace)
{
    private const string NameOption = "build_metadata.AdditionalFiles.CompDseName";
    private const string NamespaceOption = "build_metadata.AdditionalFiles.CompDseNamespace";

    /// <summary>Whether another input of the project has the same class name.</summary>
    public bool IsNameTaken { get; private init; }

    public bool IsNetwork => Path.EndsWith(NetworkOutline.FileName, StringComparison.Ordinal);

    /// <returns>The input, or null for an additional file that CompDse's build targets did not add.</returns>
    public static ModelInput? From(
        AdditionalText file,
        AnalyzerConfigOptionsProvider provider,
        CancellationToken cancellation
    )
    {
        var options = provider.GetOptions(file);
        if (!options.TryGetValue(NameOption, out var className) || className == "")
            return null;

        options.TryGetValue(NamespaceOption, out var namespaceName);
        return new(file.Path, file.GetText(cancellation)?.ToString(), className, namespaceName ?? "");
    }

    /// <summary>
    /// Orders the inputs by path, and marks each whose name an earlier input has. Case is ignored, because the name is
    /// also that of a folder beside the assembly, and some file systems ignore case.
    /// </summary>
    public static ImmutableArray<ModelInput> MarkTakenNames(ImmutableArray<ModelInput> inputs)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var marked = ImmutableArray.CreateBuilder<ModelInput>();
        foreach (var input in inputs.OrderBy(input => input.Path, StringComparer.Ordinal))
        {
            var isNewName = names.Add(input.ClassName);
            marked.Add(input with { IsNameTaken = !isNewName });
        }

        return marked.ToImmutable();
    }
}
