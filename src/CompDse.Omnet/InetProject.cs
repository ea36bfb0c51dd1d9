using System.Globalization;
using Scriban.Runtime;

namespace CompDse.Omnet;

internal readonly record struct InetMessage(long Time, int FirstLeg, long Bytes, int Class = 0);

/// <summary>
/// A topology and the messages on it as an INET project. docs/networks.md lists what its templates see.
/// </summary>
internal sealed class InetProject
{
    public const string Kind = WorstCaseRunner.InetKind;

    /// <summary>What is on the wire, but not yet there when INET pads a frame.</summary>
    private const int PreambleAndCheckSequence = 12;

    private readonly string _name;
    private readonly RouteTable _routes;
    private readonly Graph _graph;

    /// <summary>Each node's neighbours, in the order of its ports.</summary>
    private readonly List<int>[] _peers;

    public InetProject(string name, RouteTable routes)
    {
        _name = name;
        _routes = routes;
        _graph = routes.Graph;
        var pairs = _graph
            .Sources.Zip(_graph.Targets)
            .Concat(_graph.Targets.Zip(_graph.Sources))
            .Distinct()
            .ToLookup(pair => pair.First, pair => pair.Second);
        _peers = [.. _graph.Nodes.Select((_, node) => pairs[node].Order().ToList())];
    }

    /// <summary>
    /// A delivery whose latency the run prints: the message's number, the receiver's, and the time that it counts from.
    /// </summary>
    public (int Message, int Receiver, long Since)? Watched { get; init; }

    /// <summary>Builds and runs a project, and reads what it delivered.</summary>
    public static List<(int Message, int Receiver, long Delay)> Run(string folder)
    {
        OtherProgram.MakeRun(folder, Environment.ProcessorCount);
        var path = Path.Combine(folder, "results", "delays.txt");
        var lines = File.ReadAllLines(path);
        FormatHeader.Check(lines.FirstOrDefault(), "compdse-delays", 1, path);
        return lines[^1] == "end"
            ?
            [
                .. lines[1..^1]
                    .Select(line =>
                        Array.ConvertAll(line.Split(' '), word => long.Parse(word, CultureInfo.InvariantCulture))
                    )
                    .Select(row => ((int)row[0], (int)row[1], row[2])),
            ]
            : throw new CompDseException(
                ErrorCode.OtherProgram,
                "INET's results are cut off. Check the free disk space, and run again.",
                new(path)
            );
    }

    public void Write(string folder, IEnumerable<InetMessage> messages, TemplateSet templates) =>
        OutputFolder.Replace(
            folder,
            Kind,
            [.. templates.Render(Variables()), new("traffic.txt", text => WriteTraffic(text, messages))]
        );

    private string Module(int node) => "node" + Identifier.Of(_graph.Nodes[node].Node.Name);

    private ScriptObject Variables() =>
        new()
        {
            ["name"] = Ned.Text(_name),
            ["most_payload"] = _routes.Framing.MostPayload,
            ["header"] = _routes.Framing.Header,
            ["least_length"] = Math.Max(0, _routes.Framing.Shortest - PreambleAndCheckSequence),
            ["gap_bits"] = 8 * _routes.Framing.Gap,
            ["has_shapers"] = _routes.Classes.Values.Any(shares => shares.Any(share => share > 0)),
            ["watched"] = Watched is var (message, receiver, since)
                ? new ScriptObject
                {
                    ["message"] = message,
                    ["receiver"] = receiver,
                    ["since"] = Ned.Time(new(since)),
                }
                : null,
            ["nodes"] = new ScriptArray(
                _graph.Nodes.Select(
                    (spec, node) =>
                        new ScriptObject
                        {
                            ["module"] = Module(node),
                            ["name"] = Ned.Text(spec.Node.Name),
                            ["is_switch"] = spec.IsSwitch,
                            ["delay"] = Ned.Time(spec.Delay),
                            ["ports"] = new ScriptArray(_peers[node].Select(peer => Port(node, peer))),
                        }
                )
            ),
        };

    private ScriptObject Port(int node, int peer)
    {
        var index = _graph.EdgeBetween(node, peer);
        var edge = _graph.Edges[index >= 0 ? index : _graph.EdgeBetween(peer, node)];
        var classes = _routes.Classes.GetValueOrDefault(index);
        return new()
        {
            ["peer"] = Module(peer),
            ["peer_port"] = _peers[peer].BinarySearch(node),
            ["rate"] = Ned.Rate(edge.Bandwidth),
            ["delay"] = Ned.Time(edge.Delay),
            ["has_classes"] = classes is not null,
            ["shapers"] = new ScriptArray(
                (classes ?? [])
                    .Index()
                    .Where(shaper => shaper.Item > 0)
                    .Select(shaper => new ScriptObject
                    {
                        ["class"] = shaper.Index,
                        ["idle_slope"] = $"{Ned.Number(shaper.Item * edge.Bandwidth.BitsPerSecond)}bps",
                    })
            ),
        };
    }

    private void WriteTraffic(TextWriter text, IEnumerable<InetMessage> messages)
    {
        text.WriteLine("compdse-traffic 1");
        foreach (var leg in _routes.Legs)
        {
            var from = _graph.Sources[leg.Edge];
            var to = _graph.Targets[leg.Edge];
            text.WriteLine(
                FormattableString.Invariant(
                    $"leg {Module(from)} {_peers[from].BinarySearch(to)} {leg.Next} {leg.Sibling} {leg.Receiver}"
                )
            );
        }

        foreach (var message in messages)
        {
            text.WriteLine(
                FormattableString.Invariant(
                    $"message {message.Time} {message.FirstLeg} {message.Bytes} {message.Class}"
                )
            );
        }
    }
}
