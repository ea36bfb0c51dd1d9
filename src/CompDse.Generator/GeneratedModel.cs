using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CompDse.Generator;

/// <summary>What came of one model: source, or the reason why there is none.</summary>
internal sealed record GeneratedModel(string Name, string? Source, Problem? Problem)
{
    public static GeneratedModel From(ModelInput input)
    {
        try
        {
            CheckName(input);
            var text = input.Text
                ?? throw new CompDseException(
                    ErrorCode.ModelMissing,
                    "the model's outline cannot be read. Restore it, or derive it again."
                );
            return new(
                input.Name,
                new ModelEmitter(
                    OutlineReader.Read(new StringReader(text), input.Path),
                    input.Name,
                    input.Namespace
                ).Emit(),
                null
            );
        }
        catch (CompDseException e)
        {
            return new(input.Name, null, e.At(new(input.Path)).Problem);
        }
    }

    public void AddTo(SourceProductionContext output)
    {
        if (Problem is not null)
            output.ReportDiagnostic(Diagnostics.From(Problem));
        else
            output.AddSource($"Model.{Identifier.Of(Name).TrimStart('_')}.g.cs", Source!);
    }

    private static void CheckName(ModelInput input)
    {
        var cause =
            !IsName(input.Name) ? $"'{input.Name}' cannot name a C# class"
            : ModelEmitter.Members.Contains(input.Name)
                ? $"'{input.Name}' is the name of a member of the generated class"
            : input.NameIsTaken ? $"the project has a model named '{input.Name}' already"
            : null;
        if (cause is not null)
        {
            throw new CompDseException(
                ErrorCode.ModelName,
                $"{cause}. Give the item another name, as in Name=\"Line\"."
            );
        }
        if (input.Namespace != "" && !input.Namespace.Split('.').All(IsName))
        {
            throw new CompDseException(
                ErrorCode.ModelName,
                $"'{input.Namespace}' is no C# namespace. Correct the item's Namespace."
            );
        }
    }

    private static bool IsName(string name) =>
        SyntaxFacts.IsValidIdentifier(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None;
}
