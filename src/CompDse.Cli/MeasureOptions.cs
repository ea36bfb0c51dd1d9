using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The options that give prices and power, take measures and require their values.</summary>
internal sealed class MeasureOptions(Command command)
{
    private readonly Option<string[]> _measure = command.AddRepeatable(
            "--measure",
            "MEASURE",
            $"Also take {Measures.Forms}. Of a UML model: {Measures.QueueingForms}."
        ),
        _require = command.AddRepeatable(
            "--require",
            "LIMIT",
            "Fail unless every result is within a limit, as in 'makespan<=1.5s'."
        ),
        _hostPrice = command.AddRepeatable(
            "--host-price",
            "HOST=PRICE",
            "The price of a host that is in use, without its cores."
        ),
        _corePrice = command.AddRepeatable(
            "--core-price",
            "HOST=PRICE",
            "The price of a core, as 150, or as 220@3GHz for each of several clocks."
        ),
        _switchPrice = command.AddRepeatable(
            "--switch-price",
            "SWITCH=PRICE",
            "The price of a switch, as 300 or 900@10Gbit/s."
        ),
        _hostPower = command.AddRepeatable(
            "--host-power",
            "HOST=POWER",
            "What a host that is in use draws without its cores, as 20W."
        ),
        _corePower = command.AddRepeatable(
            "--core-power",
            "HOST=IDLE:BUSY",
            "What a core draws, as 1W:8W or 1W:8W@2GHz."
        );

    public Measures Read(ParseResult parsed, Design design, List<Mode> modes)
    {
        var platform = design.Platform;
        var prices = parsed.Fold(_hostPrice, Prices.Empty, (list, text) =>
            Split(text, platform.Host, null) is var (host, price, _) ? list.PerHost(Measures.Number(price), host) : list
        );
        prices = parsed.Fold(_corePrice, prices, (list, text) =>
            Split(text, platform.Host, UnitScale.Frequency) is var (host, price, at)
                ? list.PerCore(Measures.Number(price), host, at?.Hz)
                : list
        );
        prices = parsed.Fold(_switchPrice, prices, (list, text) =>
            Split(text, platform.Switch, UnitScale.Rate) is var (each, price, at)
                ? list.PerSwitch(Measures.Number(price), each, at is { } rate ? new(rate) : null)
                : list
        );
        var power = parsed.Fold(_hostPower, PowerDraw.Empty, (list, text) =>
            Split(text, platform.Host, null) is var (host, watts, _) ? list.PerHost(Watts(watts), host) : list
        );
        power = parsed.Fold(_corePower, power, (list, text) =>
            Split(text, platform.Host, UnitScale.Frequency) is var (host, both, at)
            && both.Split(':') is [var idle, var busy]
                ? list.PerCore(Watts(idle), Watts(busy), host, at?.Hz)
                : throw new CompDseException(
                    ErrorCode.Usage,
                    $"'{text}' needs the idle and the busy power. Write them as in main=1W:8W."
                )
        );
        return new(design, modes, prices == Prices.Empty ? null : prices, power == PowerDraw.Empty ? null : power);
    }

    public Experiment AddTo(Experiment experiment, ParseResult parsed, Measures measures)
    {
        experiment = measures.Implied.Aggregate(experiment, (next, probe) => next.Taking(probe));
        experiment = parsed.Fold(_measure, experiment, (next, text) => next.Taking(measures.Named(text)));
        return parsed.Fold(_require, experiment, (next, text) => measures.Limit(text, next.Require));
    }

    private static Power Watts(string text) => Measures.Number(text, 'W').Watts;

    /// <summary>Reads <c>NAME=VALUE@SPEED</c>. The owner is null for <c>*</c>.</summary>
    private static (T? Owner, string Value, long? Speed) Split<T>(string text, Func<string, T> find, UnitScale? speeds)
        where T : class
    {
        if (text.LastIndexOf('=') is not (> 0 and var at))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' lacks a name. Write it as NAME=VALUE, with '*' as the name for all."
            );
        }

        var parts = speeds is null ? [text[(at + 1)..]] : text[(at + 1)..].Split('@', 2);
        return (
            text[..at] == "*" ? null : find(text[..at]),
            parts[0],
            parts.Length > 1 ? speeds!.Parse(parts[1]) : null
        );
    }
}
