using System.Text;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public sealed class GensimTests : IDisposable
{
    private const string Topology = """
        { "type": "topology", "id": "two", "nodes": [
          { "type": "host", "id": "é", "edges": [
            { "type": "edge", "id": "e1", "source": "é", "destination": "y", "bandwidth": 8000000 } ] },
          { "type": "host", "id": "y", "edges": [] } ] }
        """;

    private const string Messages = """
        <traffic id="t">
          <arrival id="m1" time="2e-3" source="é" destination="y" size="174" />
          <arrival id="m2" time="0.001" source="é" destination="y" size="74" />
        </traffic>
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Needs(NeedsAttribute.Networks)]
    public void Each_of_GeNSims_files_converts_to_its_twin_byte_for_byte_and_has_routes()
    {
        var files = Directory.GetFiles(Repository.At("../shared/networks/gensim"));
        Assert.Equal(8, files.Length);
        foreach (var file in files)
        {
            foreach (var extension in new[] { ".json", ".xml" })
            {
                var twin = Path.ChangeExtension(file, extension);
                var converted = _scratch[Path.GetFileName(twin)];
                RunTool("network", "convert", file, "-o", converted).Succeeded();
                Assert.Equal(File.ReadAllText(twin), File.ReadAllText(converted));
            }
        }

        // A traffic file is named after its topology, as in star-train.json.
        foreach (var traffic in files.Where(file => Path.GetFileName(file).Contains('-')))
        {
            var topology = traffic[..traffic.LastIndexOf('-')] + ".json";
            Assert.Equal("", RunTool("network", "validate", traffic, topology).Succeeded().Errors);
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Lower_case_types_unsorted_arrivals_and_other_encodings_just_work(string name, bool hasMark)
    {
        string Saved(string file, string text)
        {
            var encoding = Encoding.GetEncoding(name);
            var mark = hasMark ? encoding.GetPreamble() : [];
            File.WriteAllBytes(_scratch[file], [.. mark, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))]);
            return _scratch[file];
        }

        var traffic = Traffic.Load(Saved("t.xml", $"<?xml version=\"1.0\" encoding=\"{name}\"?>\n{Messages}"));
        Assert.Equal(
            [100.Microseconds, 200.Microseconds],
            DelayModel.Ethernet(Network.Load(Saved("n.json", Topology))).Predict(traffic)
        );
        Assert.Equal("é", traffic.Arrivals[0].Source.Name);
    }

    [Theory]
    [InlineData(
        "\"destination\": \"y\"",
        "\"destination\": \"yy\"",
        "n.json(3): error CDSE3001: there is no node 'yy'. The nearest known name is 'y'"
    )]
    [InlineData("\"id\": \"y\"", "\"id\": \"é\"", "n.json(4): error CDSE3002: the id 'é' is used on line 2 already")]
    [InlineData("8000000", "0", "n.json(3): error CDSE3003: the edge 'é -> y' cannot have a bandwidth of 0")]
    [InlineData("\"source\": \"é\"", "\"source\": \"y\"", "n.json(3): error CDSE1019: this edge is listed under 'é'")]
    [InlineData(
        "\"host\", \"id\": \"y\"",
        "\"router\", \"id\": \"y\"",
        "n.json(4): error CDSE1019: a topology holds hosts"
    )]
    [InlineData("[] } ] }", "[] }", "n.json(4): error CDSE1019: this is not valid JSON")]
    [InlineData("id=\"m2\"", "id=\"m1\"", "t.xml(3): error CDSE3002: the id 'm1' is used on line 2")]
    [InlineData("size=\"74\"", "size=\"-74\"", "t.xml(3): error CDSE1019: 'size' is '-74'")]
    [InlineData("size=\"74\"", "size=\"7.4\"", "t.xml(3): error CDSE1019: 'size' is '7.4'")]
    [InlineData("size=\"74\"", "size=\"1.000\"", "t.xml(3): error CDSE1019: 'size' is '1.000'. It is ambiguous")]
    [InlineData("8000000", "\n\"8,000\"", "n.json(3): error CDSE1019: 'bandwidth' is '8,000'. It is ambiguous")]
    [InlineData(" size=\"74\"", "\n size=\"7.4\"", "t.xml(4): error CDSE1019: 'size' is '7.4'")]
    [InlineData("size=\"74\"", "", "t.xml(3): error CDSE1019: this arrival has no 'size'")]
    [InlineData("time=\"0.001\"", "time=\"-0.001\"", "t.xml(3): error CDSE1019: 'time' is '-0.001'")]
    [InlineData("time=\"0.001\"", "time=\"1e9\"", "t.xml(3): error CDSE3008")]
    [InlineData(
        "source=\"é\" destination=\"y\" size=\"74\"",
        "source=\"y\" destination=\"é\" size=\"74\"",
        "t.xml(3): error CDSE3005: the message at 1 ms: no route"
    )]
    [InlineData(
        "<traffic ",
        "\n<!DOCTYPE traffic [<!ENTITY a \"b\">]>\n<traffic ",
        "t.xml(2): error CDSE1019: this XML has a DTD"
    )]
    [InlineData("</traffic>", "", "t.xml(4): error CDSE1019: this is not valid XML")]
    public void A_mistake_is_reported_at_its_line(string right, string wrong, string error)
    {
        var outcome = RunTool(
            "network",
            "validate",
            _scratch.Write("n.json", Topology.Replace(right, wrong)),
            _scratch.Write("t.xml", Messages.Replace(right, wrong))
        );
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(error, outcome.Errors);
    }

    [Fact]
    public void Ignored_values_are_counted()
    {
        var path = _scratch.Write("t.xml", Messages.Replace(" size=", " colour=\"red\" size="));
        Assert.Contains(
            "t.xml(2): warning CDSE1023: 'colour' means nothing to CompDse, and is ignored in 2 places",
            RunTool("network", "validate", path).Succeeded().Errors
        );
    }

    [Fact]
    public void A_program_that_loads_a_file_gets_its_warnings()
    {
        var traffic = Traffic.Load(_scratch.Write("t.xml", Messages.Replace(" size=", " colour=\"red\" size=")));
        var network = Network.Load(
            _scratch.Write("n.json", Topology.Replace("\"bandwidth\"", "\"dealy\": 1, \"bandwidth\""))
        );
        Assert.Contains("'colour' means nothing", Assert.Single(traffic.Warnings));
        Assert.Contains("'dealy' means nothing", Assert.Single(network.Warnings));
    }

    [Fact]
    public void An_unknown_key_is_named_and_endless_nesting_is_refused()
    {
        var withLatency = _scratch.Write("n.json", Topology.Replace("8000000", "8, \"latency\": 1"));
        Assert.Contains("'latency' means nothing", RunTool("inspect", withLatency).Succeeded().Errors);

        var deepXml = _scratch.Write("deep.xml", string.Concat(Enumerable.Repeat("<topology>", 100_000)));
        Fails("CDSE1019", () => Network.Load(deepXml), "nested");

        var deepJson = _scratch.Write("deep.json", string.Concat(Enumerable.Repeat("{\"nodes\":[", 100_000)));
        Fails("CDSE1019", () => Network.Load(deepJson), "depth");
    }

    [Theory]
    [InlineData("json")]
    [InlineData("xml")]
    public void Nesting_delays_twin_messages_and_awkward_names_survive_saving(string format)
    {
        var nodes = AwkwardNames.All.Select(Node.Named).ToArray();
        var inner = Network.Named("in<ner").AddSwitch(S, 1.5.Microseconds);
        foreach (var node in nodes)
            inner = inner.AddHost(node).Link(node, S, 1.Gbps, 1.Picoseconds);

        var network = Hosts(X).Add(inner).AddEdge(X, S, BytePerUs);
        var traffic = Traffic.Of(
            "t",
            nodes.SelectMany(node => new[] { At(0.000001, X, node, 9), At(0.000001, X, node, 9) })
        );
        network.Save(_scratch[$"n.{format}"]);
        traffic.Save(_scratch[$"t.{format}"]);

        var again = Network.Load(_scratch[$"n.{format}"]);

        Assert.Equal("in<ner", Assert.IsType<Network>(again.Members[1]).Name);
        Assert.Equal(
            DelayModel.Ethernet(network).Predict(traffic),
            DelayModel.Ethernet(again).Predict(Traffic.Load(_scratch[$"t.{format}"]))
        );
    }

    [Fact]
    public void Saving_replaces_its_own_file_but_no_other()
    {
        Hosts(X).Save(_scratch["own.json"]);
        Hosts(X, Y).Save(_scratch["own.json"]);
        Assert.Equal(2, Network.Load(_scratch["own.json"]).Hosts.Count);

        var foreign = _scratch.Write("mine.json", Topology);
        var error = Assert.Throws<CompDseException>(() => Hosts(X).Save(foreign));
        Assert.Equal("CDSE4001", error.Code);
        Assert.Equal(Topology, File.ReadAllText(_scratch["mine.json"]));
    }
}
