using CompDse.Tests;
using Microsoft.CodeAnalysis.Testing;
using static CompDse.Generator.Tests.GeneratorTest;

namespace CompDse.Generator.Tests;

public class NetworkGeneratorTests
{
    private const string OutlinePath = "/model0/network.compdse";

    private const string Car = """
        compdse-network 1
        file car.xml
        host pedal
        host rear_axle
        switch S1
        flow brake source=pedal receivers=1 bytes=75 period=2000000000ps class=1 deadline=500000000ps
        flow status-2 source=pedal receivers=2 bytes=1200 period=10000000000ps class=0
        end
        """;

    [Fact]
    public Task A_network_becomes_a_flow_set_and_typed_names()
    {
        var test = new GeneratorTest { TestBehaviors = TestBehaviors.None }.WithNetwork(Car);
        test.ExpectGeneratedFile("Model.Car.g.cs");
        return test.RunAsync();
    }

    [Fact]
    public Task A_flow_that_the_network_lacks_is_a_compile_error() =>
        new GeneratorTest("class C { CompDse.Flow here = Car.Flows.Brake, gone = Car.Flows.{|CS0117:Horn|}; }")
            .WithNetwork(Car)
            .RunAsync();

    [Fact]
    public Task Any_names_compile_and_leave_the_other_identifiers_as_they_were()
    {
        const string Source = """
            class C
            {
                CompDse.Node[] nodes = [Car.Nodes.Pedal, Car.Nodes._nodes, Car.Nodes._Nodes, Car.Nodes.Flows];
                CompDse.Flow[] flows = [Car.Flows.Brake, Car.Flows._flows, Car.Flows.FlowSet, Car.Flows.Car];
            }
            """;
        string[] names = [.. AwkwardNames.All, "nodes", "Nodes", "flows", "flow_set", "car", "equals"];
        var statements = names
            .Select(Quote)
            .Select(name => $"host {name}\nflow {name} source={name} receivers=1 bytes=1 period=1ps class=0");
        var outline = WithStatements(Car.Replace("car.xml", Quote("\"</summary>\\.xml")), statements);

        return new GeneratorTest(Source).WithNetwork(outline).RunAsync();
    }

    [Fact]
    public Task A_network_can_have_a_namespace_and_share_a_project_with_a_model() =>
        new GeneratorTest("class C { object[] both = [Line.AsTraced, Acme.Lab.Van.FlowSet]; }")
            .WithModel(Outline)
            .WithNetwork(Car, "Van", "Acme.Lab")
            .RunAsync();

    [Theory]
    [InlineData("Flows")]
    [InlineData("FlowSet")]
    [InlineData("2cv")]
    public Task A_name_that_cannot_be_used_gives_a_diagnostic(string name) =>
        new GeneratorTest().WithNetwork(Car, name).ExpectErrorAsync("CDSE2004", OutlinePath, line: 1);

    [Fact]
    public Task A_network_cannot_have_the_name_of_a_model() =>
        new GeneratorTest()
            .WithModel(Outline)
            .WithNetwork(Car, "Line")
            .ExpectErrorAsync("CDSE2004", "/model1/network.compdse", line: 1);

    [Theory]
    [InlineData("switch S1", "hub S1", 5)]
    [InlineData("bytes=75", "bytes=many", 6)]
    [InlineData("\nend", "", 7)]
    public Task A_damaged_outline_gives_a_diagnostic_at_its_line(string good, string bad, int line)
    {
        var damaged = Car.ReplaceLineEndings("\n").Replace(good, bad);
        return new GeneratorTest().WithNetwork(damaged).ExpectErrorAsync("CDSE2003", OutlinePath, line);
    }
}
