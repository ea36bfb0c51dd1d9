namespace CompDse.Tests;

public class LayerTests
{
    private const string UpperLayer = """
        class B { public const int Limit = 1; }
        static class Extensions { public static int Twice(this int number) => 2 * number; }
        partial class Shared { int Late() => 1; }
        """;

    [Fact]
    public void No_layer_of_the_library_uses_a_later_one()
    {
        var layers = Layers.Of(
            "CompDse",
            "Foundation",
            "Model",
            "Formats",
            "Engines",
            "Analysis",
            "Studies",
            "Output",
            "Running"
        );
        AssertNone(layers.Violations());
    }

    [Fact]
    public void No_layer_of_the_traces_uses_a_later_one_and_the_derivation_sees_no_format()
    {
        var layers = Layers.Of(
            "CompDse.Traces",
            "Reading",
            "Formats",
            "Sources",
            "Derivation",
            "Fitting",
            "Following",
            "Inspection",
            "Pipeline"
        );
        AssertNone([
            .. layers.Violations(),
            .. layers.Uses("Formats", by: "Derivation"),
            .. layers.Uses("Formats", by: "Fitting"),
        ]);
    }

    [Theory]
    [InlineData("class A { B b; }", "B")]
    [InlineData("class A { int F() => B.Limit; }", "B.Limit")]
    [InlineData("class A { int F() => 1.Twice(); }", "Extensions.Twice")]
    [InlineData("partial class Shared { int F() => Late(); }", "Shared.Late")]
    public void A_use_of_a_later_layer_is_found(string source, string symbol)
    {
        var layers = Example("Lower/A.cs", source);
        var use = $"Lower/A.cs(1) uses {symbol} of Upper/B.cs";
        Assert.Contains(use, layers.Violations());
        Assert.Contains(use, layers.Uses("Upper", by: "Lower"));
    }

    [Fact]
    public void A_partial_type_may_get_members_in_a_later_layer() =>
        Assert.Empty(Example("Lower/A.cs", "partial class Shared { Shared Copy() => this; }").Violations());

    [Fact]
    public void A_file_outside_the_layers_is_found() =>
        Assert.Equal(["Other/A.cs is in no layer"], Example("Other/A.cs", "class A;").Violations());

    private static void AssertNone(List<string> violations) =>
        Assert.True(violations.Count == 0, string.Join('\n', violations));

    private static Layers Example(string path, string source) =>
        new("Example", new() { [path] = source, ["Upper/B.cs"] = UpperLayer }, "Lower", "Upper");
}
