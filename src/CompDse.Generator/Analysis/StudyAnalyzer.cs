using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CompDse.Generator;

/// <summary>
/// Shows in the editor those mistakes of a study that need no run. Each mistake has the id that a run would report.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StudyAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Diagnostics.DuplicateName,
        Diagnostics.OutOfRange,
        Diagnostics.NoCores,
        Diagnostics.BadExperiment,
        Diagnostics.BadProbabilities,
        Diagnostics.DiscardedCopy,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(RegisterRules);
    }

    private static void RegisterRules(CompilationStartAnalysisContext context)
    {
        // A project that does not refer to the library has nothing to check.
        var experimentType = context.Compilation.GetTypeByMetadataName("CompDse.Experiment");
        if (experimentType is null)
            return;

        var experimentRules = new ExperimentRules(experimentType);
        context.RegisterSymbolAction(experimentRules.CheckMethod, SymbolKind.Method);
        context.RegisterCompilationEndAction(experimentRules.CheckNames);

        var callRules = new CallRules(library: experimentType.ContainingAssembly);
        context.RegisterOperationAction(callRules.Check, OperationKind.Invocation);
    }
}
