using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The options of the packet-level models.</summary>
internal sealed class PacketOptions(Command command)
{
    public Option<string> Topology { get; } =
        command.AddSingle("--topology", "FILE", "The topology, in GeNSim's JSON or XML.");

    public Option<string> Mtu { get; } =
        command.AddSingle("--mtu", "SIZE", "The most that a frame carries (default: 1500B).");

    public Option<string> Header { get; } =
        command.AddSingle("--header", "SIZE", "What higher layers take of each frame, as 28B for UDP over IPv4.");

    public Option<string[]> Templates { get; } =
        command.AddRepeatable("--templates", "DIR", "A folder of Scriban templates that override INET's.");

    public bool HasTopology(ParseResult parsed) => parsed.GetValue(Topology) is not null;

    /// <summary>
    /// Reads the MTU and the header's size. An option that is not given keeps its value in <paramref name="defaults"/>.
    /// </summary>
    public Framing ReadFraming(ParseResult parsed, Framing defaults)
    {
        var mtu = parsed.Read<DataSize?>(Mtu, text => TextOptions.Size(text));
        var header = parsed.Read<DataSize?>(Header, text => TextOptions.Size(text));
        return Framing.Ethernet(mtu ?? new DataSize(defaults.Mtu), header ?? new DataSize(defaults.Header));
    }

    public Network ReadTopology(ParseResult parsed)
    {
        if (parsed.GetValue(Topology) is not { } path)
            throw new CompDseException(ErrorCode.Usage, "this model needs a topology. Name one with --topology.");

        return parsed.LoadNetwork(path);
    }

    public InetModel ReadInetModel(ParseResult parsed, string projectFolder)
    {
        var topology = ReadTopology(parsed);
        var framing = ReadFraming(parsed, Framing.Ethernet());
        return new InetModel(topology, framing, projectFolder, parsed.GetValue(Templates) ?? []);
    }
}
