namespace CompDse.Tests;

public class TraceLayerTests
{
    private const string Project = "CompDse.Traces";

    [Fact]
    public void No_layer_of_the_traces_uses_a_later_one()
    {
        var layers = new Layers(
            Project,
            "Reading",
            "Formats",
            "Sources",
            "Derivation",
            "Fitting",
            "Inspection",
            "Pipeline"
        );

        var violations = layers.Violations();

        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    [Fact]
    public void Derivation_and_fitting_see_no_file_format()
    {
        var references = SourceReferences.In(Project, SourceReferences.FilesOf(Project));

        var usesOfFormats = references
            .Where(reference => LayerOf(reference.File) is "Derivation" or "Fitting")
            .Where(reference => reference.DeclaredIn.Any(file => LayerOf(file) == "Formats"));

        Assert.Empty(usesOfFormats);
    }

    private static string LayerOf(string file) => file.Split('/')[0];
}
