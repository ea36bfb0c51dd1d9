namespace CompDse;

/// <summary>
/// The list of streams of the ECRTS industrial challenge. It has no topology: the links are those of the paths, at 1
/// Gbit/s. Periods are nanoseconds, and sizes are those of whole frames in bytes.
/// </summary>
internal static class TsnStreams
{
    private const int PreambleBytes = 8;

    /// <summary>By class, as the challenge sets them. The two lowest have none.</summary>
    private static readonly double?[] DeadlineInPeriods = [null, null, 2, 2, 2, 1, 1, 0.5];

    public static FlowSet Read(string text, string path)
    {
        var streams = TsnStreamList.Parse(text, path).ConvertAll(stream => (Element: stream, Path: PathOf(stream)));
        var switches = streams.SelectMany(stream => stream.Path[1..^1]).ToHashSet();
        var name = Path.GetFileNameWithoutExtension(path);
        var nodes = streams.SelectMany(stream => stream.Path).Distinct().ToList();
        var network = nodes.Aggregate(
            Network.Named(name == "" || nodes.Contains(Node.Named(name)) ? $"{name} network" : name),
            (next, node) => switches.Contains(node) ? next.AddSwitch(node) : next.AddHost(node)
        );
        var links = streams
            .SelectMany(stream => stream.Path.Zip(stream.Path.Skip(1)))
            .Where(link => link.First != link.Second)
            .Select(link =>
                string.CompareOrdinal(link.First.Name, link.Second.Name) < 0 ? link : (link.Second, link.First)
            )
            .Distinct();
        network = links.Aggregate(network, (next, link) => next.Link(link.Item1, link.Item2, 1.Gbps));
        return FlowSet
            .On(network, Framing.Ethernet() with { MostPayload = ushort.MaxValue, Overhead = PreambleBytes })
            .Add(streams.ConvertAll(stream => stream.Element.Blamed(() => FlowOf(stream.Element, stream.Path))));
    }

    private static List<Node> PathOf(Element stream)
    {
        var names = stream.Text("path").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        // The path declares its nodes, so an arrow or a remark in it would become a switch.
        if (Array.Find(names, name => !IsNodeName(name)) is { } stray)
        {
            throw stream.Error(
                "path",
                $"'{stray}' in the path is not the name of a node. Separate the nodes with blanks alone, and put remarks in /* */."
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

    private static bool IsNodeName(string word) =>
        (char.IsLetterOrDigit(word[0]) || word[0] == '_') && word.IndexOfAny([',', ';', '>', '=']) < 0;

    private static Flow FlowOf(Element stream, List<Node> path)
    {
        var trafficClass = stream.Text("trafficClass") is ['T', 'C', >= '0' and <= '7' and var digit]
            ? digit - '0'
            : throw stream.Error(
                "trafficClass",
                $"'{stream.Text("trafficClass")}' is no traffic class. Write TC0 to TC7."
            );
        var period = PeriodOf(stream);
        var size = FrameSize(stream, "maxFrameSize");
        var flow = stream.Blamed("period", () => Flow.Periodic(stream.Text("name"), path[0], size, period));
        flow = stream.Blamed("path", () => flow.Along(path[1..])).WithTrafficClass(trafficClass).At(stream.Location);
        if (stream.Optional("minFrameSize") is not null)
            flow = stream.Blamed("minFrameSize", () => flow.WithLeastSize(FrameSize(stream, "minFrameSize")));
        return DeadlineInPeriods[trafficClass] is { } periods ? flow.WithDeadline(period * periods) : flow;
    }

    // The challenge writes its utilities with decimal commas, so the point in 800.000 may well group thousands.
    private static Duration PeriodOf(Element stream) =>
        Numeral.IsAmbiguous(stream.Text("period"))
            ? throw stream.Invalid("period", "nanoseconds in plain digits")
            : new(stream.Quantity("period", UnitScale.Time, "ns"));

    private static DataSize FrameSize(Element stream, string key)
    {
        var size = stream.Quantity(key, UnitScale.Size, "B");
        return size is >= 0 and <= ushort.MaxValue
            ? new(size)
            : throw stream.Error(key, $"a frame cannot have {size} bytes. Give 0 to {ushort.MaxValue}.");
    }
}
