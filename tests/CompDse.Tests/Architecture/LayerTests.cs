namespace CompDse.Tests;

public class LayerTests
{
    private static readonly Layers Example = new("Example", "Lower", "Upper");

    [Fact]
    public void No_layer_of_the_library_uses_a_later_one()
    {
        var layers = new Layers(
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

    [Theory]
    [InlineData("class A { B b; }", "B")]
    [InlineData("class A { int F() => B.Limit; }", "B.Limit")]
    [InlineData("class A { int F() => 1.Twice(); }", "Extensions.Twice")]
    [InlineData("partial class Shared { int F() => Late(); }", "Shared.Late")]
    public void A_use_of_a_later_layer_is_found(string lower, string symbol)
    {
        var violations = Example.Violations(Files(lower));
        Assert.Contains($"Lower/A.cs(1) uses {symbol} of Upper/B.cs", violations);
    }

    [Fact]
    public void A_partial_type_may_get_members_in_a_later_layer() =>
        Assert.Empty(Example.Violations(Files("partial class Shared { Shared Copy() => this; }")));

    [Fact]
    public void A_file_outside_the_layers_is_found() =>
        Assert.Equal(["Other/A.cs is in no layer"], Example.Violations(new() { ["Other/A.cs"] = "class A;" }));

    private static void AssertNone(List<string> violations) =>
        Assert.True(violations.Count == 0, string.Join('\n', violations));

    private static Dictionary<string, string> Files(string lower) =>
        new()
        {
            ["Lower/A.cs"] = lower,
            ["Upper/B.cs"] = """
                class B { public const int Limit = 1; }
                static class Extensions { public static int Twice(this int number) => 2 * number; }
                partial class Shared { int Late() => 1; }
                """,
        };
}
