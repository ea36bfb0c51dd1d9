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

    public GeneratorTest WithModel(string outline, string name = "Line", string space = "")
    {
        var folder = $"/model{TestState.AdditionalFiles.Count}";
        TestState.AdditionalFiles.Add(($"{folder}/outline.compdse", outline));
        TestState.AnalyzerConfigFiles.Add(
            (
                $"{folder}/.editorconfig",
                $"""
                [outline.compdse]
                build_metadata.AdditionalFiles.CompDseName = {name}
                build_metadata.AdditionalFiles.CompDseNamespace = {space}
                """
            )
        );
        return this;
    }

    protected override ParseOptions CreateParseOptions() =>
        new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.Diagnose);
}
