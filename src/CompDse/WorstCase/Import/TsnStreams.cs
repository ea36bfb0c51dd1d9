using CompDse.Networks;

namespace CompDse.WorstCase;

/// <summary>
/// The list of streams of the ECRTS industrial challenge. It states no units and no topology: periods are nanoseconds, sizes are
/// those of whole frames in bytes, and the links are those of the paths, at 1 Gbit/s.
/// </summary>
internal static class TsnStreams
{
    private const string Keyword = "TSN_Stream";
    private const int PreambleBytes = 8;

    /// <summary>By class, as the challenge sets them. The two lowest have none.</summary>
    private static readonly double?[] DeadlineInPeriods = [null, null, 2, 2, 2, 1, 1, 0.5];

    /// <summary><c>utility</c> ranks streams for dropping after a fault, and has no bearing on latency.</summary>
    private static readonly string[] Keys = ["source", "period", "minFrameSize", "maxFrameSize", "trafficClass", "utility", "path"];

    public static FlowSet Read(string text, string path)
    {
        var streams = Parse(text, path).ConvertAll(stream => (Element: stream, Path: PathOf(stream)));
        var switches = streams.SelectMany(stream => stream.Path[1..^1]).ToHashSet();
        var name = Path.GetFileNameWithoutExtension(path);
        var nodes = streams.SelectMany(stream => stream.Path).Distinct().ToList();
        var network = nodes.Aggregate(
            Network.Named(name == "" || nodes.Contains(Node.Named(name)) ? $"{name} network" : name), (next, node) =>
                switches.Contains(node) ? next.AddSwitch(node) : next.AddHost(node));
        var links = streams.SelectMany(stream => stream.Path.Zip(stream.Path.Skip(1))).Where(link => link.First != link.Second)
            .Select(link => string.CompareOrdinal(link.First.Name, link.Second.Name) < 0 ? link : (link.Second, link.First)).Distinct();
        network = links.Aggregate(network, (next, link) => next.Link(link.Item1, link.Item2, 1.Gbps));
        return FlowSet.On(network, Framing.Ethernet() with { MostPayload = ushort.MaxValue, Overhead = PreambleBytes })
            .Add(streams.ConvertAll(stream => stream.Element.Blamed(() => FlowOf(stream.Element, stream.Path))));
    }

    private static List<Element> Parse(string text, string path)
    {
        var streams = new List<Element>();
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Select(line => line.Trim()).Index()
            .Where(line => line.Item is not ("" or ['#', ..] or ['/', '/', ..])))
        {
            var (at, prefix) = (new Location(path, index + 1), streams is [.., var last] ? last.Text("name") + "." : null);
            if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [Keyword, var name])
            {
                streams.Add(new("stream", [("name", name, false)], [], at));
                continue;
            }

            if (prefix is null || !line.StartsWith(prefix, StringComparison.Ordinal)
                || line[prefix.Length..].Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                throw new CompDseException(
                    ErrorCode.NetworkFile,
                    $"this line is neither '{Keyword} NAME' nor '{prefix ?? "NAME."}KEY = VALUE'. Mend it, or name a WOPANet file or a list of TSN streams.",
                    at);
            }

            if (value.Split((char[]?)null).Any(word => word is ['#', ..] or ['/', '/', ..]))
                throw new CompDseException(ErrorCode.NetworkFile, "this value is followed by a comment. Put that on a line of its own.", at);
            if (!Keys.Contains(key))
                throw new CompDseException(
                    ErrorCode.NotModelled, $"'{key}' of a stream is not modelled. Remove it; those that are: {string.Join(", ", Keys)}.", at);
            if (streams[^1].Optional(key) is not null)
                throw new CompDseException(ErrorCode.NetworkFile, $"the stream has '{key}' twice. Keep one.", at);
            streams[^1].Values.Add((key, value, false));
        }

        return streams;
    }

    private static List<Node> PathOf(Element stream) =>
        stream.Text("path").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Node.Named).ToList() is [var first, _, ..] path
            && first.Name == stream.Text("source")
            ? path
            : throw new CompDseException(
                ErrorCode.NoRoute, $"flow '{stream.Text("name")}': its route is broken, as its path does not lead away from its source. Mend the path.",
                stream.Location);

    private static Flow FlowOf(Element stream, List<Node> path)
    {
        var trafficClass = stream.Text("trafficClass") is ['T', 'C', >= '0' and <= '7' and var digit]
            ? digit - '0'
            : throw stream.Error($"'{stream.Text("trafficClass")}' is no traffic class. Write TC0 to TC7.");
        var (period, size) = (stream.Number("period", "nanoseconds").Nanoseconds, stream.Whole("maxFrameSize", "bytes"));
        if (size > ushort.MaxValue)
            throw stream.Error($"a frame cannot have {size} bytes. Give at most {ushort.MaxValue}.");

        var flow = Flow.Periodic(stream.Text("name"), path[0], size.Bytes, period).Along(path[1..]).WithTrafficClass(trafficClass).At(stream.Location);
        flow = stream.Optional("minFrameSize") is null ? flow : flow.WithLeastSize(stream.Whole("minFrameSize", "bytes").Bytes);
        return DeadlineInPeriods[trafficClass] is { } periods ? flow.WithDeadline(period * periods) : flow;
    }
}
