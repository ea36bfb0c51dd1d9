using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Testing;

namespace CompDse.Generator.Tests;

/// <summary>In the sources, <c>{|ID:text|}</c> is where a diagnostic must be. There must be no other.</summary>
public class AnalyzerTests
{
    [Fact]
    public Task A_misdeclared_experiment_is_marked() =>
        Check(
            """
            [Experiment] static Experiment Good() => null;
            [Experiment] Experiment {|CDSE3012:OfAnInstance|}() => null;
            [Experiment] static Experiment {|CDSE3012:WithParameter|}(int cores) => null;
            [Experiment] static Experiment {|CDSE3012:Generic|}<T>() => null;
            [Experiment] static Design {|CDSE3012:NoExperiment|}() => null;
            [Experiment] static Experiment {|CDSE3002:GOOD|}() => null;
            """
        );

    [Fact]
    public Task A_constant_out_of_range_is_marked() =>
        Check(
            """
            object[] All(int unknown) =>
            [
                host.WithCores({|CDSE3006:0|}, default), host.WithCores(1, default), host.WithCores(unknown, default),
                design.With(host.Cores, {|CDSE3003:70_000|}),
                design.With(value: {|CDSE3003:20|}, parameter: process.Nice), design.With(process.Nice, -20),
                Experiment.From(design).Vary(process.Priority, [0, 255, {|CDSE3003:256|}]).Vary(host.Cores, {|CDSE3012:[]|}),
            ];
            """
        );

    [Fact]
    public Task Probabilities_must_add_up() =>
        Check(
            """
            object[] All(double unknown) =>
            [
                {|CDSE3019:Route.Empty.Branch((0.5, Route.Empty), (0.4, Route.Empty))|},
                Route.Empty.Branch((0.1, Route.Empty), (0.2, Route.Empty), (0.7, Route.Empty)),
                Route.Empty.Branch((0.5, Route.Empty), (unknown, Route.Empty)),
            ];
            """
        );

    [Fact]
    public Task A_changed_copy_must_be_used() =>
        Check(
            """
            void Change()
            {
                {|CDSE3022:design.Map(process, host)|};
                design = design.Map(process, host);
                Experiment.From(design).Run();
                new System.Text.StringBuilder().Append(1);
                System.Action probe = () => design.Remove(host);
            }
            """
        );

    [Fact]
    public void Every_diagnostic_links_to_its_page() =>
        Assert.All(new StudyAnalyzer().SupportedDiagnostics, rule =>
            Assert.Equal($"docs/errors/{rule.Id}.md", rule.HelpLinkUri)
        );

    private static Task Check(string members)
    {
        var test = new StudyTest { ReferenceAssemblies = new("net10.0") };
        test.TestState.AdditionalReferences.AddRange(GeneratorTest.References);
        test.TestState.Sources.Add(
            $"using CompDse; class Studies {{ Design design; Host host; Process process; {members} }}"
        );
        return test.RunAsync();
    }

    private sealed class StudyTest : AnalyzerTest<DefaultVerifier>
    {
        public override string Language => LanguageNames.CSharp;

        protected override string DefaultFileExt => "cs";

        protected override CompilationOptions CreateCompilationOptions() =>
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);

        protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.Latest);

        protected override IEnumerable<Microsoft.CodeAnalysis.Diagnostics.DiagnosticAnalyzer> GetDiagnosticAnalyzers() =>
            [new StudyAnalyzer()];
    }
}
