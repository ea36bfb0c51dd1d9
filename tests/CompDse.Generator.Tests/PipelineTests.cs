using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace CompDse.Generator.Tests;

/// <summary>The generator as the compiler drives it: what is cached between runs, and that it never throws.</summary>
public class PipelineTests
{
    private static readonly CSharpCompilation EmptyProject = CSharpCompilation.Create(
        "Study",
        [],
        GeneratorTest.References,
        new(OutputKind.DynamicallyLinkedLibrary)
    );

    [Fact]
    public void An_unrelated_edit_reruns_no_step()
    {
        var driver = Driver(new Outline("One", GeneratorTest.Outline)).RunGenerators(EmptyProject);
        var edited = EmptyProject.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;"));

        var result = Run(driver, edited);

        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result.TrackedSteps["Models"]));
        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached],
            Reasons(result.TrackedOutputSteps.Values.SelectMany(steps => steps))
        );
    }

    [Fact]
    public void A_change_to_one_model_leaves_the_other_alone()
    {
        var one = new Outline("One", GeneratorTest.Outline);
        var two = new Outline("Two", GeneratorTest.Outline);
        var driver = Driver(one, two)
            .RunGenerators(EmptyProject)
            .ReplaceAdditionalText(two, new Outline("Two", GeneratorTest.Outline.Replace("dose", "dosage")));
        var steps = Run(driver, EmptyProject).TrackedSteps["Models"];

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], Reasons(steps));
    }

    [Fact]
    public void No_damage_to_a_model_makes_the_generator_throw()
    {
        const int LongestRemoval = 8;
        string[] insertions =
        [
            "",
            "\"",
            "\\",
            "=",
            "\n",
            " ",
            "-",
            "x",
            ",",
            "99999999999999999999",
            "\"\\u",
            "\0",
            "e40",
            "\"\"",
        ];
        var random = new Random(1);
        for (var round = 0; round < 1500; round++)
        {
            var position = random.Next(GeneratorTest.Outline.Length - LongestRemoval);
            var shortened = GeneratorTest.Outline.Remove(position, random.Next(LongestRemoval));
            var damaged = shortened.Insert(position, insertions[random.Next(insertions.Length)]);

            var result = Run(Driver(new Outline("Line", damaged)), EmptyProject);

            Assert.Null(result.Exception);
            Assert.Equal(1, result.GeneratedSources.Length + result.Diagnostics.Length);
        }
    }

    private static GeneratorRunResult Run(GeneratorDriver driver, Compilation compilation) =>
        driver.RunGenerators(compilation).GetRunResult().Results.Single();

    private static IEnumerable<IncrementalStepRunReason> Reasons(IEnumerable<IncrementalGeneratorRunStep> steps) =>
        steps.SelectMany(step => step.Outputs).Select(output => output.Reason);

    private static CSharpGeneratorDriver Driver(params Outline[] models) =>
        CSharpGeneratorDriver.Create(
            [new ModelGenerator().AsSourceGenerator()],
            models,
            optionsProvider: new NamedByPath(),
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );

    private sealed class Outline(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    /// <summary>Gives each outline its own path as the name of its class.</summary>
    private sealed class NamedByPath : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions => new Named("");

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Named(textFile.Path);
    }

    private sealed class Named(string name) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, out string value)
        {
            value = key.EndsWith("CompDseName", StringComparison.Ordinal) ? name : null;
            return value is not null;
        }
    }
}
