using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>
/// Shows in the editor those mistakes of a study that need no run. Each has the id that the run would give it.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StudyAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Diagnostics.SameName,
        Diagnostics.OutOfRange,
        Diagnostics.NoCores,
        Diagnostics.BadExperiment,
        Diagnostics.Probabilities,
        Diagnostics.Discarded,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("CompDse.Experiment") is not { } experiment)
                return;

            var declarations = new ExperimentRules(experiment);
            start.RegisterSymbolAction(declarations.CheckMethod, SymbolKind.Method);
            start.RegisterCompilationEndAction(declarations.CheckNames);
            start.RegisterOperationAction(new CallRules(experiment.ContainingAssembly).Check, OperationKind.Invocation);
        });
    }
}
