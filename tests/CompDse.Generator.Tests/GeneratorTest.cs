using System.Text.Json;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace CompDse.Generator.Tests;

/// <summary>
/// Runs the generator on models and source, and compiles the result with documentation and warnings checked.
/// </summary>
internal sealed class GeneratorTest : CSharpSourceGeneratorTest<ModelGenerator, DefaultVerifier>
{
    public const string Outline = """
        compdse-model 1
        switch 10.0.0.0/24 delay=20us
        host main cores=2x3GHz,1x1GHz scheduler=rr:2ms
        link main 10.0.0.0/24
        process scan
        process dose
        endpoint 10.0.0.9:7
        channel scan dose
        channel 10.0.0.9:7 scan
        mode production duration=1.5s
        map production scan host=main events=1200 cycles=34000
        map production dose host=main events=5 cycles=60
        end
        """;

    public GeneratorTest(string source = "")
    {
        // Downloading reference assemblies can fail, so they come from a package.
        ReferenceAssemblies = new("net10.0");
        TestState.AdditionalReferences.AddRange(References);
        TestState.Sources.Add(source);
        TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck;
        CompilerDiagnostics = CompilerDiagnostics.Warnings;
    }

    public static MetadataReference[] References { get; } =
    [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Design).Assembly.Location)];

    /// <summary>
    /// A name as an outline has it. An outline knows JSON's escapes, except the short one for a line break.
    /// </summary>
    public static string Quote(string name) => JsonSerializer.Serialize(name).Replace(@"\n", @"\u000a");

    /// <summary>An outline with more statements before its last line.</summary>
    public static string WithStatements(string outline, IEnumerable<string> statements) =>
        outline[..^"end".Length] + string.Join('\n', statements) + "\nend";

    public GeneratorTest WithModel(string outline, string name = "Line", string namespaceName = "") =>
        WithOutline("outline.compdse", outline, name, namespaceName);

    public GeneratorTest WithNetwork(string outline, string name = "Car", string namespaceName = "") =>
        WithOutline("network.compdse", outline, name, namespaceName);

    /// <summary>The generator must write this file as it is in the folder <c>Expected</c>.</summary>
    public void ExpectGeneratedFile(string fileName) =>
        TestState.GeneratedSources.Add((typeof(ModelGenerator), fileName, File.ReadAllText($"Expected/{fileName}")));

    /// <summary>Runs the test, which must give this error and no other.</summary>
    public Task ExpectErrorAsync(string id, string path, int line)
    {
        TestBehaviors |= TestBehaviors.SkipSuppressionCheck;
        ExpectedDiagnostics.Add(DiagnosticResult.CompilerError(id).WithSpan(path, line, 1, line, 1));
        return RunAsync();
    }

    protected override ParseOptions CreateParseOptions() =>
        new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private GeneratorTest WithOutline(string fileName, string outline, string name, string namespaceName)
    {
        var folder = $"/model{TestState.AdditionalFiles.Count}";
        var options = $"""
            [{fileName}]
            build_metadata.AdditionalFiles.CompDseName = {name}
            build_metadata.AdditionalFiles.CompDseNamespace = {namespaceName}
            """;
        TestState.AdditionalFiles.Add(($"{folder}/{fileName}", outline));
        TestState.AnalyzerConfigFiles.Add(($"{folder}/.editorconfig", options));
        return this;
    }
}
