using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The options that choose a delay model. An option that the chosen model would not use is refused.</summary>
/// <param name="command">The command that gets the options.</param>
/// <param name="modelHelp">The description of <c>--model</c>.</param>
internal sealed class ModelOptions(Command command, string modelHelp)
{
    private readonly Option<string> _model = command.AddSingle("--model", "MODEL", modelHelp);
    private readonly Option<string> _latency = command.AddSingle(
        "--latency",
        "TIME",
        "The latency, constant delay or switching delay, as in 5us.",
        "--delay"
    );
    private readonly Option<string> _rate = command.AddSingle(
        "--rate",
        "RATE",
        "The rate, as 23MB/s or 1Gbit/s.",
        "--bandwidth"
    );
    private readonly Option<string> _project = command.AddSingle(
        "--project",
        "DIR",
        "Where INET's project is built and run (default: inet)."
    );
    private readonly PacketOptions _packets = new(command);

    public DelayModel Read(ParseResult parsed, Traffic traffic)
    {
        var name = ReadModelName(parsed);
        if (name == "inet")
        {
            RefuseUnused(parsed, "'inet'", _latency, _rate);
            return _packets.ReadInetModel(parsed, parsed.GetValue(_project) ?? "inet");
        }

        // The value of --model may itself have parameters, which the other options override.
        var named = parsed.Read(_model, DelayRule.Parse) ?? DelayRule.Parse(name);
        var isEthernet = named.Kind == DelayKind.Ethernet;
        var framing = isEthernet ? _packets.ReadFraming(parsed, named.Framing) : default;
        RefuseUnused(parsed, $"'{name}'", _project, _packets.Templates);
        if (!isEthernet)
            RefuseUnused(parsed, $"'{name}'", _packets.Mtu, _packets.Header);

        var hasTopology = _packets.HasTopology(parsed);
        if (isEthernet && hasTopology)
            return ReadPacketModel(parsed, name, named, framing);

        var rule = ReadRule(parsed, name, named, framing);
        CheckParameters(name, rule);
        if (hasTopology)
            traffic.CheckOn(_packets.ReadTopology(parsed));
        return new RuleModel(rule);
    }

    private static void RefuseUnused(ParseResult parsed, string model, params Option[] unusedOptions)
    {
        foreach (var option in unusedOptions)
        {
            var wasGiven = parsed.GetResult(option) is { Implicit: false };
            if (wasGiven)
            {
                throw new CompDseException(
                    ErrorCode.Usage,
                    $"{option.Name} plays no part in the model {model}. Leave it out, or choose another model."
                );
            }
        }
    }

    private static void CheckParameters(string name, DelayRule rule)
    {
        var lacksRate = rule.Rate is null && rule.Kind != DelayKind.ConstantDelay;
        var lacksLatency = rule.Latency is null && rule.Kind is not (DelayKind.ConstantBandwidth or DelayKind.Ethernet);
        if (!lacksRate && !lacksLatency)
            return;

        var missingOption = lacksRate ? "--rate, as in 23MB/s" : "--latency, as in 5us";
        var alternative = rule.Kind == DelayKind.Ethernet ? "--topology, or " : "";
        throw new CompDseException(
            ErrorCode.Usage,
            $"the model '{name}' lacks a parameter. Give {alternative}{missingOption}."
        );
    }

    private string ReadModelName(ParseResult parsed)
    {
        if (parsed.GetValue(_model) is { } name)
            return name;
        if (_packets.HasTopology(parsed))
            return "ethernet";

        var knownNames = string.Join(", ", DelayRule.Names);
        throw new CompDseException(
            ErrorCode.Usage,
            $"no model was chosen. Give --topology, or --model with one of {knownNames}."
        );
    }

    private PacketModel ReadPacketModel(ParseResult parsed, string name, DelayRule named, Framing framing)
    {
        RefuseUnused(parsed, $"'{name}' on a topology", _latency, _rate);
        if (named.Latency is not null || named.Rate is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"a topology has its own rates and delays. Leave them out of '{name}', or leave out --topology."
            );
        }

        return new PacketModel(_packets.ReadTopology(parsed), framing);
    }

    private DelayRule ReadRule(ParseResult parsed, string name, DelayRule named, Framing framing)
    {
        var latency = parsed.Read<Duration?>(_latency, text => TextOptions.Time(text));
        var rate = parsed.Read<DataRate?>(_rate, text => TextOptions.Rate(text));
        if (named.Kind == DelayKind.ConstantDelay)
            RefuseUnused(parsed, $"'{name}'", _rate);
        if (named.Kind == DelayKind.ConstantBandwidth)
            RefuseUnused(parsed, $"'{name}'", _latency);

        return new DelayRule(named.Kind, latency ?? named.Latency, rate ?? named.Rate, framing);
    }
}
