using Microsoft.CodeAnalysis;

namespace CompDse.Generator;

/// <summary>
/// Gives each model and each network of a project a class of typed names, and adds a <c>Main</c> to a study that has
/// none.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var filesWithOptions = context.AdditionalTextsProvider.Combine(context.AnalyzerConfigOptionsProvider);
        var outlines = filesWithOptions
            .Select(static (file, cancellation) => ModelInput.From(file.Left, file.Right, cancellation))
            .Where(static input => input is not null);

        // Names are compared across all inputs. The inputs then part again, so that each is cached by itself.
        var inputs = outlines
            .Collect()
            .SelectMany(static (allInputs, _) => ModelInput.MarkTakenNames(allInputs!))
            .WithTrackingName("Inputs");

        var models = inputs.Select(static (input, _) => GeneratedModel.From(input)).WithTrackingName("Models");
        context.RegisterSourceOutput(models, static (output, model) => model.AddTo(output));

        var needsEntryPoint = EntryPoint.IsNeeded(context).WithTrackingName("EntryPoint");
        context.RegisterSourceOutput(needsEntryPoint, EntryPoint.AddTo);
    }
}
