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

    /// <summary>What the options do not say stays as given.</summary>
    public Framing Framing(ParseResult parsed, Framing given) =>
        CompDse.Framing.Ethernet(
            parsed.Read(Mtu, text => (DataSize?)TextOptions.Size(text)) ?? new(given.Mtu),
            parsed.Read(Header, text => (DataSize?)TextOptions.Size(text)) ?? new(given.Header)
        );

    public Network Network(ParseResult parsed) =>
        parsed.LoadNetwork(
            parsed.GetValue(Topology)
                ?? throw new CompDseException(ErrorCode.Usage, "this model needs a topology. Name one with --topology.")
        );

    public InetModel Inet(ParseResult parsed, string folder) =>
        new(Network(parsed), Framing(parsed, CompDse.Framing.Ethernet()), folder, parsed.GetValue(Templates) ?? []);
}

/// <summary>The options that choose a delay model. One that the model would not use is refused.</summary>
internal sealed class ModelOptions(Command command, string help)
{
    private readonly Option<string> _model = command.AddSingle("--model", "MODEL", help),
        _latency = command.AddSingle(
            "--latency",
            "TIME",
            "The latency, constant delay or switching delay, as in 5us.",
            "--delay"
        ),
        _rate = command.AddSingle("--rate", "RATE", "The rate, as 23MB/s or 1Gbit/s.", "--bandwidth"),
        _project = command.AddSingle("--project", "DIR", "Where INET's project is built and run (default: inet).");

    private readonly PacketOptions _packets = new(command);

    public DelayModel Read(ParseResult parsed, Traffic traffic)
    {
        var hasTopology = parsed.GetValue(_packets.Topology) is not null;
        var name = parsed.GetValue(_model)
            ?? (
                hasTopology
                    ? "ethernet"
                    : throw new CompDseException(
                        ErrorCode.Usage,
                        $"no model was chosen. Give --topology, or --model with one of {string.Join(", ", DelayRule.Names)}."
                    )
            );
        if (name == "inet")
        {
            Refuse(parsed, "'inet'", [_latency, _rate]);
            return _packets.Inet(parsed, parsed.GetValue(_project) ?? "inet");
        }

        var given = parsed.Read(_model, DelayRule.Parse) ?? DelayRule.Parse(name);
        var framing = given.Kind == DelayKind.Ethernet ? _packets.Framing(parsed, given.Framing) : default;
        Refuse(
            parsed,
            $"'{name}'",
            [
                _project,
                _packets.Templates,
                .. given.Kind == DelayKind.Ethernet ? [] : new[] { _packets.Mtu, _packets.Header },
            ]
        );
        if (given.Kind == DelayKind.Ethernet && hasTopology)
        {
            Refuse(parsed, $"'{name}' on a topology", [_latency, _rate]);
            return given is { Latency: null, Rate: null }
                ? new PacketModel(_packets.Network(parsed), framing)
                : throw new CompDseException(
                    ErrorCode.Usage,
                    $"a topology has its own rates and delays. Leave them out of '{name}', or leave out --topology."
                );
        }

        var latency = parsed.Read(_latency, text => (Duration?)TextOptions.Time(text));
        var rate = parsed.Read(_rate, text => (DataRate?)TextOptions.Rate(text));
        Refuse(
            parsed,
            $"'{name}'",
            given.Kind switch
            {
                DelayKind.ConstantDelay => [_rate],
                DelayKind.ConstantBandwidth => [_latency],
                _ => [],
            }
        );
        var rule = new DelayRule(given.Kind, latency ?? given.Latency, rate ?? given.Rate, framing);
        if (
            rule
            is { Latency: null, Kind: not (DelayKind.ConstantBandwidth or DelayKind.Ethernet) }
                or { Rate: null, Kind: not DelayKind.ConstantDelay }
        )
        {
            var lacking = rule is { Rate: null, Kind: not DelayKind.ConstantDelay }
                ? "--rate, as in 23MB/s"
                : "--latency, as in 5us";
            throw new CompDseException(
                ErrorCode.Usage,
                $"the model '{name}' lacks a parameter. Give {(rule.Kind == DelayKind.Ethernet ? "--topology, or " : "")}{lacking}."
            );
        }

        if (hasTopology)
            traffic.CheckOn(_packets.Network(parsed));
        return new RuleModel(rule);
    }

    private static void Refuse(ParseResult parsed, string model, Option[] idle)
    {
        if (Array.Find(idle, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{given.Name} plays no part in the model {model}. Leave it out, or choose another model."
            );
        }
    }
}
