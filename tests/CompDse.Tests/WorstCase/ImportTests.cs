using System.Text.RegularExpressions;
using static CompDse.Tests.FlowFixtures;

namespace CompDse.Tests;

/// <summary>Reading networks with flows from WOPANet's XML and from lists of TSN streams.</summary>
public sealed class ImportTests : IDisposable
{
    public const string Wopanet = """
        <elements>
          <network name="cabin" overhead="25" transmission-capacity="8000000"/>
          <station name="a"/><station name="b"/><station name="c"/>
          <switch name="s" tech-latency="7" service-policy="STATIC_PRIORITY"/>
          <link from="a" to="s"/><link from="b" to="s"/><link from="s" to="c"/>
          <flow name="door" source="a" period="2" deadline="0.5" jitter="0" max-payload="75" priority="High">
            <target name="c"><path node="s"/><path node="c"/></target>
          </flow>
          <flow name="light" source="b" period="4" deadline="0.4" max-payload="175"><target name="c"/></flow>
        </elements>
        """;

    private const string Streams = """
        TSN_Stream f
        f.source = a
        f.period = 800000
        f.minFrameSize = 100
        f.maxFrameSize = 992
        f.trafficClass = TC7
        f.utility = 7,2
        f.path = a s b
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void WOPANet_has_bytes_milliseconds_and_a_latency_in_microseconds()
    {
        var results = Load(Wopanet).FindWorstCases().Receptions;

        Assert.Equal(
            [("door:c", 100 + 7 + 200 + 100, 500), ("light:c", 200 + 7 + 100 + 200, 400)],
            results.Select(result => (result.Reception.ToString(), Us(result.Observed), Us(result.Reception.Deadline)))
        );
    }

    [Fact]
    public void A_link_is_as_fast_as_its_slower_end()
    {
        var withFastStation = Wopanet.Replace(
            "<station name=\"a\"",
            "<station name=\"a\" transmission-capacity=\"1Gbps\""
        );

        var door = Load(withFastStation).FindWorstCases().Receptions[0];

        Assert.Equal(407, Us(door.Bound));
    }

    [Fact]
    public void A_stream_has_nanoseconds_a_gigabit_and_a_deadline_by_its_class()
    {
        var result = Assert.Single(Load(Streams).FindWorstCases().Receptions);
        Assert.Equal((16, 400), (Us(result.Observed), Us(result.Reception.Deadline)));
    }

    // A frame of 1,200 bytes and its preamble takes 9.664 µs on each of two links.
    [Theory]
    [InlineData("TSN_Stream f", "/* One stream\n   of a test rig */\nTSN_Stream f")]
    [InlineData("a s b", "a s b /* new */")]
    [InlineData("a s b", "a/* or c */s b // new")]
    [InlineData("a s b", "a s b # new")]
    [InlineData("a s b", "a s b\n/*\nTSN_Stream g\ng.source = a\n*/")]
    [InlineData("800000", "800us")]
    public void Comments_and_units_change_nothing_about_a_stream(string plain, string variant)
    {
        var text = Streams.Replace("992", "1200").Replace(plain, variant);

        var result = Assert.Single(Load(text).FindWorstCases().Receptions);
        Assert.Equal(
            ("f:b", 19_328.Nanoseconds, 400.Microseconds),
            (result.Reception.ToString(), result.Observed, result.Reception.Deadline)
        );
    }

    [Theory]
    [InlineData("$1.0", 0, "")]
    [InlineData("$1.5", 2, "is not a whole number")]
    public void The_picoseconds_of_a_saved_case_are_a_count(string length, int exitCode, string mention)
    {
        var network = _scratch.Write("network", Streams);
        RunTool("wctt", network, "-o", _scratch["out"]).Succeeded();
        _scratch.Edit("out/cases.json", text => Regex.Replace(text, "(\"length_ps\":[0-9]+)", length));
        var outcome = RunTool("wctt", network, "--replay", _scratch["out/cases.json"]);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(mention, outcome.Errors);
    }

    [Needs(NeedsAttribute.Networks)]
    public void The_official_stream_list_loads_whole()
    {
        var streams = FlowSet.Load(SharedFile("tsn-official/TSN_Streams.txt"));
        Assert.Equal((20, 241), (streams.Network.Graph.Nodes.Length, streams.Receptions.Count));
    }

    [Needs(NeedsAttribute.Networks)]
    public void The_shared_networks_load_whole()
    {
        var afdx = FlowSet.Load(SharedFile("afdx/AFDX.xml"));
        var tsn = FlowSet.Load(SharedFile("tsn/TSN_Streams.txt"));
        Assert.Equal((66, 265, 1002), (afdx.Network.Graph.Nodes.Length, afdx.Flows.Count, afdx.Receptions.Count));

        var highestLoad = Math.Round(tsn.Table.LegsOn.Max(tsn.Table.LoadOf), 2);
        Assert.Equal((20, 241, 0.49), (tsn.Network.Graph.Nodes.Length, tsn.Receptions.Count, highestLoad));
    }

    [Theory]
    [InlineData(Wopanet, "STATIC_PRIORITY", "ROUND_ROBIN", 4, "service-policy=\"ROUND_ROBIN\" is not modelled")]
    [InlineData(Wopanet, "tech-latency=\"7\"", "switching-technique=\"CUT_THROUGH\"", 4, "CUT_THROUGH")]
    [InlineData(Wopanet, "tech-latency", "buffer-size", 4, "'buffer-size' of a switch is not modelled")]
    [InlineData(Wopanet, "<station name=\"c\"/>", "<bus name=\"c\"/>", 3, "<bus>")]
    [InlineData(Wopanet, "jitter=\"0\"", "jitter=\"1\"", 6, "jitter")]
    [InlineData(Wopanet, "period=\"4\"", "period=\"0\"", 9, "flow 'light' cannot have a period of 0")]
    [InlineData(Wopanet, "period=\"4\"", "period=\"0.21\"", 9, "is overloaded")]
    [InlineData(Wopanet, "<path node=\"s\"/>", "", 6, "no link leads from 'a' to 'c'")]
    [InlineData(Wopanet, "<path node=\"c\"/>", "", 7, "it ends at 's'")]
    [InlineData(Wopanet, "source=\"b\"", "source=\"bb\"", 9, "'bb'")]
    [InlineData(Streams, "utility", "redundancy", 7, "'redundancy' of a stream is not modelled")]
    [InlineData(Wopanet, "\"175\"", "\"1.200\"", 9, "1.2 or 1200")]
    [InlineData(Wopanet, " max-payload=\"175\"", "\n max-payload=\"17.5\"", 10, "whole number")]
    [InlineData(Wopanet, "overhead=\"25\"", "overhead=\"25.5\"", 2, "whole number")]
    [InlineData(Wopanet, "8000000", "100.000", 2, "100 or 100000")]
    [InlineData(Wopanet, "0.4", "0,4", 9, "comma")]
    [InlineData(Streams, "a s b", "a s b /* note", 8, "never closed")]
    [InlineData(Streams, "a s b", "a -> s -> b", 8, "'->'")]
    [InlineData(Streams, "a s b", "a s b (new)", 8, "'(new)'")]
    [InlineData(Streams, "800000", "0", 3, "period of 0")]
    [InlineData(Streams, "800000", "800.000", 3, "800 or 800000")]
    [InlineData(Streams, "800000", "800 ticks", 3, "'800 ticks'")]
    [InlineData(Streams, "992", "/* two\nlines */ 992", 6, "f.KEY = VALUE")]
    [InlineData(Streams, "992", "1.000", 5, "1 or 1000")]
    [InlineData(Streams, "TC7", "TC8", 6, "no traffic class")]
    [InlineData(
        Streams,
        "TSN_Stream f",
        "/* Rig 2\nPeriods are in microseconds */\nTSN_Stream f",
        2,
        "'Periods are in microseconds'"
    )]
    [InlineData(Streams, "TSN_Stream f", "/* Links bandwidth = 100 mbps */\nTSN_Stream f", 1, "100 mbps")]
    [InlineData(Streams, "= a s b", "= s b", 8, "route is broken")]
    [InlineData(Streams, "f.period", "g.period", 3, "f.KEY = VALUE")]
    public void What_is_wrong_or_not_modelled_is_refused_by_name_and_line(
        string text,
        string good,
        string bad,
        int line,
        string mention
    )
    {
        _scratch.Write("network", text.Replace(good, bad));
        var outcome = RunTool("wctt", _scratch["network"]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains($"network({line})", outcome.Errors);
        Assert.Contains(mention, outcome.Errors);
    }

    private FlowSet Load(string text)
    {
        _scratch.Write("network", text);
        return FlowSet.Load(_scratch["network"]);
    }
}
