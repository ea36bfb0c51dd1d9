using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CompDse.Generator;

/// <summary>The result for one model or network: the source of its class, or the reason why there is none.</summary>
internal sealed record GeneratedModel(string ClassName, string? Source, Problem? Problem)
{
    public static GeneratedModel From(ModelInput input)
    {
        try
        {
            CheckClassName(input);
            CheckNamespace(input.Namespace);
            return new(input.ClassName, EmitClass(input), Problem: null);
        }
        catch (CompDseException error)
        {
            return new(input.ClassName, Source: null, error.At(new(input.Path)).Problem);
        }
    }

    public void AddTo(SourceProductionContext output)
    {
        if (Problem is not null)
        {
            output.ReportDiagnostic(Diagnostics.From(Problem));
            return;
        }

        var fileName = $"Model.{Identifier.Of(ClassName).TrimStart('_')}.g.cs";
        output.AddSource(fileName, Source!);
    }

    private static string EmitClass(ModelInput input)
    {
        if (input.OutlineText is null)
        {
            var message = input.IsNetwork
                ? "the network's outline cannot be read. Run 'dotnet clean', and build again."
                : "the model's outline cannot be read. Restore it, or derive it again.";
            throw new CompDseException(ErrorCode.ModelMissing, message);
        }

        using var text = new StringReader(input.OutlineText);
        if (input.IsNetwork)
        {
            var network = NetworkOutlineText.Read(text, input.Path);
            return new NetworkEmitter(network, input.ClassName, input.Namespace).Emit();
        }

        var model = OutlineReader.Read(text, input.Path);
        return new ModelEmitter(model, input.ClassName, input.Namespace).Emit();
    }

    private static void CheckClassName(ModelInput input)
    {
        var name = input.ClassName;
        var memberNames = input.IsNetwork ? NetworkEmitter.MemberNames : ModelEmitter.MemberNames;
        if (!IsIdentifier(name))
            throw UnusableName($"'{name}' cannot name a C# class");
        if (memberNames.Contains(name))
            throw UnusableName($"'{name}' is the name of a member of the generated class");
        if (input.IsNameTaken)
            throw UnusableName($"the project has a model named '{name}' already");
    }

    private static CompDseException UnusableName(string cause) =>
        new(ErrorCode.ModelName, $"{cause}. Give the item another name, as in Name=\"Line\".");

    private static void CheckNamespace(string name)
    {
        if (name != "" && !name.Split('.').All(IsIdentifier))
        {
            throw new CompDseException(
                ErrorCode.ModelName,
                $"'{name}' is no C# namespace. Correct the item's Namespace."
            );
        }
    }

    private static bool IsIdentifier(string name) =>
        SyntaxFacts.IsValidIdentifier(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None;
}
