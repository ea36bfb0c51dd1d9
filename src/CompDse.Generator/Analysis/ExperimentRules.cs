using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>The shape and the names of the methods that are marked <c>[Experiment]</c>.</summary>
internal sealed class ExperimentRules(INamedTypeSymbol experiment)
{
    private readonly ConcurrentBag<IMethodSymbol> _methods = [];

    public void CheckMethod(SymbolAnalysisContext context)
    {
        var method = (IMethodSymbol)context.Symbol;
        if (
            !method
                .GetAttributes()
                .Any(attribute => attribute.AttributeClass?.ToDisplayString() == "CompDse.ExperimentAttribute")
        )
        {
            return;
        }

        _methods.Add(method);
        var cause =
            !method.IsStatic ? "is not static"
            : method.Parameters.Length > 0 ? "has parameters"
            : method.IsGenericMethod || method.ContainingType.IsGenericType ? "is generic"
            : !SymbolEqualityComparer.Default.Equals(method.ReturnType, experiment) ? "does not return an Experiment"
            : null;
        if (cause is not null)
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Diagnostics.BadExperiment,
                    method.Locations[0],
                    $"experiment '{method.Name}' {cause}. Declare it as 'static Experiment {method.Name}()'."
                )
            );
        }
    }

    // Names become folders, and some file systems ignore case.
    public void CheckNames(CompilationAnalysisContext context)
    {
        var ordered = _methods
            .OrderBy(method => method.Locations[0].SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(method => method.Locations[0].SourceSpan.Start);
        foreach (var twins in ordered.GroupBy(method => method.Name, StringComparer.OrdinalIgnoreCase))
        {
            foreach (var later in twins.Skip(1))
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(
                        Diagnostics.SameName,
                        later.Locations[0],
                        $"there is an experiment '{twins.Key}' already, in {twins.First().ContainingType.Name}. Rename one of the two."
                    )
                );
            }
        }
    }
}
