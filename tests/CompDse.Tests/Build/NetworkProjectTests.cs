namespace CompDse.Tests;

/// <summary>A network file as an item of a real project.</summary>
public class NetworkProjectTests
{
    private const string NetworkFile = "it's here/cabin.xml";
    private const string Copy = "bin/Debug/net10.0/compdse/Study/Cabin/cabin.xml";

    private const string Program = """
        var door = Cabin.FlowSet.FindWorstCases().Receptions[0];
        Console.Write($"{Cabin.Flows.Light} {Cabin.Nodes.S} {door.Reception} {door.Bound.TotalPicoseconds}");
        """;

    [Fact]
    public void A_network_file_gets_typed_names_that_are_kept_in_step_with_it()
    {
        using var project = new StudyProject($"""<CompDseNetwork Include="{NetworkFile}" />""");
        var files = project.Files;
        files.Write(NetworkFile, ImportTests.Wopanet);
        files.Write("Program.cs", Program);

        // The door's frame takes 100 µs on each of two links, 7 µs in the switch, and waits 200 µs for the light's.
        Assert.Contains("Importing the network", project.Build().Succeeded().Output);
        Assert.Equal("light s door:c 407000000", project.Run().Succeeded().Output);

        files.Edit(Copy, text => text.Replace("light", "lamps"));
        Assert.Contains("this is not the network from which 'Cabin' was generated", project.Run().Errors);

        // The next build has nothing to import, but mends the copy.
        Assert.DoesNotContain("Importing the network", project.Build().Succeeded().Output);
        Assert.Equal(ImportTests.Wopanet, File.ReadAllText(files[Copy]));

        files.Edit(NetworkFile, text => text.Replace("light", "lamps"));
        Assert.Matches(@"Program\.cs\(2,\d+\): error CS0117: .*'Light'", project.Build().Output);

        files.Edit(NetworkFile, text => text.Replace("source=\"b\"", "source=\"x\""));
        var failed = project.Build();
        Assert.NotEqual(0, failed.ExitCode);
        Assert.Matches(@"here.cabin\.xml\(9(,\d+)?\): error CDSE\d+: flow 'lamps'.*'x'", failed.Output);
    }
}
