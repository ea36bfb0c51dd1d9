using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CompDse.Tests;

internal static class Compiler
{
    public static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>
    /// Compiles C# against the library and the samples, as a user's project would. There must be no error and no
    /// warning.
    /// </summary>
    public static Assembly Compile(string source)
    {
        using var image = new MemoryStream();
        var tree = CSharpSyntaxTree.ParseText(source, new(LanguageVersion.CSharp14));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Enable
        );
        var result = CSharpCompilation.Create("Compiled", [tree], References, options).Emit(image);
        Assert.Empty(
            result
                .Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning)
                .Select(found => found.ToString())
        );
        return Assembly.Load(image.ToArray());
    }
}
