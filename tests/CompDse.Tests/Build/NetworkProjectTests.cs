namespace CompDse.Tests;

/// <summary>A network file as an item of a real project.</summary>
public class NetworkProjectTests
{
    private const string NetworkFile = "it's here/cabin.xml";
    private const string Copy = "bin/Debug/net10.0/compdse/Study/Cabin/cabin.xml";

    private const string Program = """
        var door = Cabin.FlowSet.FindWorstCases().Receptions[0];
        Console.Write($"{Cabin.Flows.Light} {Cabin.Nodes.S} {door.Reception} {door.Bound?.TotalPicoseconds}");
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

    [Fact]
    public void The_outline_has_the_names_and_the_values_of_the_file()
    {
        var outline = Import(ImportTests.Wopanet.Replace("door", "rear &quot;door&quot; = 1"));

        Assert.Equal([new("a", false), new("b", false), new("c", false), new("s", true)], outline.Nodes);
        Assert.Equal(
            new(
                "rear \"door\" = 1",
                "a",
                ReceiverCount: 1,
                Bytes: 75,
                Period: 2_000_000_000,
                TrafficClass: 1,
                Deadline: 500_000_000
            ),
            outline.Flows[0]
        );
    }

    // A frame of 200 bytes every 0.1 ms needs 16 Mbit/s, and its links have 8.
    [Fact]
    public void An_overloaded_network_is_imported_so_that_an_experiment_can_make_it_faster()
    {
        var outline = Import(ImportTests.Wopanet.Replace("period=\"4\"", "period=\"0.1\""));

        Assert.Equal(["door", "light"], outline.Flows.Select(flow => flow.Name));
    }

    private static NetworkOutline Import(string network)
    {
        using var files = new Scratch();
        ProjectNetwork.WriteOutline(files.Write("cabin.xml", network), files["outline"]);

        var path = files["outline/network.compdse"];
        using var text = File.OpenText(path);
        return NetworkOutlineText.Read(text, path);
    }
}
