using Microsoft.CodeAnalysis;

namespace CompDse.Generator;

/// <summary>
/// Gives each model of a project a class of typed names and entities, and gives a study without a <c>Main</c> one.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var inputs = context
            .AdditionalTextsProvider.Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (file, cancellation) => ModelInput.From(file.Left, file.Right, cancellation))
            .Where(static input => input is not null)
            .Collect()
            .SelectMany(static (all, _) => ModelInput.MarkClashes(all!))
            .WithTrackingName("Inputs");

        var models = inputs.Select(static (input, _) => GeneratedModel.From(input)).WithTrackingName("Models");

        context.RegisterSourceOutput(models, static (output, model) => model.AddTo(output));
        context.RegisterSourceOutput(EntryPoint.IsNeeded(context).WithTrackingName("EntryPoint"), EntryPoint.AddTo);
    }
}
