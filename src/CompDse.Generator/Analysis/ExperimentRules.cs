using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>Checks the signatures and the names of the methods that are marked <c>[Experiment]</c>.</summary>
internal sealed class ExperimentRules(INamedTypeSymbol experimentType)
{
    public const string AttributeName = "CompDse.ExperimentAttribute";

    /// <summary>The experiments that were found so far. The compiler checks methods on several threads.</summary>
    private readonly ConcurrentBag<IMethodSymbol> _experiments = [];

    public void CheckMethod(SymbolAnalysisContext context)
    {
        var method = (IMethodSymbol)context.Symbol;
        if (!IsExperiment(method))
            return;

        _experiments.Add(method);
        var mistake = FindMistakeInSignature(method);
        if (mistake is null)
            return;

        var message = $"experiment '{method.Name}' {mistake}. Declare it as 'static Experiment {method.Name}()'.";
        context.ReportDiagnostic(Diagnostic.Create(Diagnostics.BadExperiment, method.Locations[0], message));
    }

    /// <summary>
    /// Reports each experiment that has the name of an earlier experiment. Case is ignored, because the names become
    /// folders, and some file systems ignore case.
    /// </summary>
    public void CheckNames(CompilationAnalysisContext context)
    {
        var inSourceOrder = _experiments
            .OrderBy(method => method.Locations[0].SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(method => method.Locations[0].SourceSpan.Start);
        foreach (var sameName in inSourceOrder.GroupBy(method => method.Name, StringComparer.OrdinalIgnoreCase))
        {
            var first = sameName.First();
            var message =
                $"there is an experiment '{first.Name}' already, in {first.ContainingType.Name}. Rename one of the two.";
            foreach (var later in sameName.Skip(1))
                context.ReportDiagnostic(Diagnostic.Create(Diagnostics.DuplicateName, later.Locations[0], message));
        }
    }

    private static bool IsExperiment(IMethodSymbol method) =>
        method.GetAttributes().Any(attribute => attribute.AttributeClass?.ToDisplayString() == AttributeName);

    /// <returns>The words that follow the experiment's name in a message, or null if the signature is right.</returns>
    private string? FindMistakeInSignature(IMethodSymbol method)
    {
        if (!method.IsStatic)
            return "is not static";
        if (method.Parameters.Length > 0)
            return "has parameters";
        if (method.IsGenericMethod || method.ContainingType.IsGenericType)
            return "is generic";
        if (!SymbolEqualityComparer.Default.Equals(method.ReturnType, experimentType))
            return "does not return an Experiment";
        return null;
    }
}
