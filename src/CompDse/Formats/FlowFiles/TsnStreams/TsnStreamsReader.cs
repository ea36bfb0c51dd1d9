namespace CompDse;

/// <summary>
/// Reads the list of streams of the ECRTS industrial challenge into a flow set. The list has no topology: the links are
/// those of the paths, at 1 Gbit/s. Periods are in nanoseconds, and sizes are those of whole frames in bytes.
/// </summary>
internal static class TsnStreamsReader
{
    private const int PreambleBytes = 8;
    private const int MostFrameBytes = ushort.MaxValue;

    /// <summary>
    /// The deadline of each traffic class in periods, as the challenge sets it. Classes 0 and 1 have none.
    /// </summary>
    private static readonly double?[] DeadlineInPeriods = [null, null, 2, 2, 2, 1, 1, 0.5];

    public static FlowSet Read(string text, string path)
    {
        var streams = TsnStreamList.Parse(text, path);
        var routes = streams.ConvertAll(ReadRoute);
        var network = BuildTopology(Path.GetFileNameWithoutExtension(path), routes);

        var flows = new List<Flow>();
        foreach (var (stream, route) in streams.Zip(routes))
            flows.Add(stream.Blamed(() => ReadFlow(stream, route)));

        var framing = Framing.Ethernet() with { MostPayload = MostFrameBytes, Overhead = PreambleBytes };
        return FlowSet.On(network, framing).Add(flows).OfSingleFrames();
    }

    /// <summary>A node is a switch if some route passes through it, and a host otherwise.</summary>
    private static Network BuildTopology(string fileName, List<List<Node>> routes)
    {
        var nodes = routes.SelectMany(route => route).Distinct().ToList();
        var switches = routes.SelectMany(route => route[1..^1]).ToHashSet();

        // A network needs a name, and one that none of its nodes has.
        var isNameUsable = fileName != "" && !nodes.Contains(Node.Named(fileName));
        var network = Network.Named(isNameUsable ? fileName : $"{fileName} network");

        foreach (var node in nodes)
            network = switches.Contains(node) ? network.AddSwitch(node) : network.AddHost(node);
        foreach (var link in routes.SelectMany(LinksOf).Distinct())
            network = network.Link(link.First, link.Second, 1.Gbps);
        return network;
    }

    private static IEnumerable<UndirectedLink> LinksOf(List<Node> route)
    {
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            // A node that follows itself gets no link. The check of the flow set refuses such a route.
            if (from == to)
                continue;

            var isInOrder = string.CompareOrdinal(from.Name, to.Name) < 0;
            yield return isInOrder ? new(from, to) : new(to, from);
        }
    }

    /// <summary>Reads a stream's path: its nodes from the source to the receiver.</summary>
    private static List<Node> ReadRoute(Element stream)
    {
        var names = TsnStreamList.SplitAtBlanks(stream.Text("path"));

        // The path declares its nodes, so an arrow or a remark in it would become a switch.
        var strayWord = Array.Find(names, name => !IsNodeName(name));
        if (strayWord is not null)
        {
            throw stream.Error(
                "path",
                $"'{strayWord}' in the path is not the name of a node. Separate the nodes with blanks alone, and put remarks in /* */."
            );
        }

        if (names.Length < 2 || names[0] != stream.Text("source"))
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"flow '{stream.Text("name")}': its route is broken, as its path does not lead away from its source. Mend the path.",
                stream.LocationOf("path")
            );
        }

        return [.. names.Select(Node.Named)];
    }

    private static bool IsNodeName(string word)
    {
        var beginsAsName = char.IsLetterOrDigit(word[0]) || word[0] == '_';
        var hasSeparator = word.IndexOfAny([',', ';', '>', '=']) >= 0;
        return beginsAsName && !hasSeparator;
    }

    private static Flow ReadFlow(Element stream, List<Node> route)
    {
        var trafficClass = ReadTrafficClass(stream);
        var period = ReadPeriod(stream);
        var size = ReadFrameSize(stream, "maxFrameSize");

        var flow = stream.Blamed("period", () => Flow.Periodic(stream.Text("name"), route[0], size, period));
        flow = stream.Blamed("path", () => flow.Along(route[1..]));
        flow = flow.WithTrafficClass(trafficClass).At(stream.Location);
        if (stream.Optional("minFrameSize") is not null)
            flow = stream.Blamed("minFrameSize", () => flow.WithLeastSize(ReadFrameSize(stream, "minFrameSize")));

        var deadlineInPeriods = DeadlineInPeriods[trafficClass];
        return deadlineInPeriods is null ? flow : flow.WithDeadline(period * deadlineInPeriods.Value);
    }

    private static int ReadTrafficClass(Element stream)
    {
        var text = stream.Text("trafficClass");
        if (text is not ['T', 'C', >= '0' and <= '7'])
            throw stream.Error("trafficClass", $"'{text}' is no traffic class. Write TC0 to TC7.");

        return text[^1] - '0';
    }

    private static Duration ReadPeriod(Element stream)
    {
        // The challenge writes its utilities with decimal commas, so the point in 800.000 may well group thousands.
        if (Numeral.IsAmbiguous(stream.Text("period")))
            throw stream.Invalid("period", "nanoseconds in plain digits");

        return new(stream.Quantity("period", UnitScale.Time, "ns"));
    }

    private static DataSize ReadFrameSize(Element stream, string key)
    {
        var bytes = stream.Quantity(key, UnitScale.Size, "B");
        if (bytes is < 0 or > MostFrameBytes)
            throw stream.Error(key, $"a frame cannot have {bytes} bytes. Give 0 to {MostFrameBytes}.");

        return new(bytes);
    }

    /// <summary>A link with its ends in the order of their names, so that both of its directions are equal.</summary>
    private readonly record struct UndirectedLink(Node First, Node Second);
}
