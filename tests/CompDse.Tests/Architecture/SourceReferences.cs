using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CompDse.Tests;

/// <summary>A name in one file that the compiler binds to a declaration in the same project.</summary>
/// <param name="File">The file that has the name, relative to the project.</param>
/// <param name="Line">The line that has the name.</param>
/// <param name="Symbol">What the name stands for.</param>
/// <param name="DeclaredIn">The files that declare the symbol. Only a partial type has several.</param>
internal sealed record SourceReference(string File, int Line, string Symbol, string[] DeclaredIn);

/// <summary>Reads what a project's files refer to by binding them as the compiler does.</summary>
internal static class SourceReferences
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>The project's C# files by their relative paths.</summary>
    public static Dictionary<string, string> FilesOf(string project)
    {
        var folder = Path.Combine(Repository.Root, "src", project);
        return Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(folder, path)));
    }

    public static List<SourceReference> In(string project, Dictionary<string, string> files)
    {
        var syntax = new CSharpParseOptions(LanguageVersion.CSharp14);
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, syntax, file.Key)).ToList();
        var compilation = CSharpCompilation.Create(
            project,
            trees.Append(CSharpSyntaxTree.ParseText(ImplicitUsings, syntax)),
            Compiler.References.Where(assembly => Path.GetFileNameWithoutExtension(assembly.Display) != project),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        return [.. trees.AsParallel().AsOrdered().SelectMany(tree => In(compilation.GetSemanticModel(tree)))];
    }

    private static IEnumerable<SourceReference> In(SemanticModel model)
    {
        // A target-typed 'new' refers to a type without naming it.
        var uses = model
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .Where(node => node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax);
        foreach (var use in uses)
        {
            var symbol = model.GetSymbolInfo(use).Symbol;
            if (symbol is null or INamespaceSymbol)
                continue;

            string[] declaredIn =
            [
                .. symbol.Locations.Where(place => place.IsInSource).Select(place => place.SourceTree.FilePath),
            ];
            if (declaredIn.Length == 0)
                continue;

            var line = use.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
            var name = symbol.ContainingType is { } type ? $"{type.Name}.{symbol.Name}" : symbol.Name;
            yield return new(model.SyntaxTree.FilePath, line, name, declaredIn);
        }
    }
}
