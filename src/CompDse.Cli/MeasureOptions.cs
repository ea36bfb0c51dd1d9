using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The options that give prices and power, take measures and require their values.</summary>
internal sealed class MeasureOptions(Command command)
{
    private readonly Option<string[]> _measure = command.AddRepeatable(
        "--measure",
        "MEASURE",
        $"Also take {Measures.Forms}. Of tasks: {TaskMeasures.Forms}. Of a UML model: {Measures.QueueingForms}."
    );

    private readonly Option<string[]> _require = command.AddRepeatable(
        "--require",
        "LIMIT",
        "Fail unless every result is within a limit, as in 'makespan<=1.5s'."
    );

    private readonly ChainOption _chain = new(command);

    private readonly Option<string[]> _hostPrice = command.AddRepeatable(
        "--host-price",
        "HOST=PRICE",
        "The price of a host that is in use, without its cores."
    );

    private readonly Option<string[]> _corePrice = command.AddRepeatable(
        "--core-price",
        "HOST=PRICE",
        "The price of a core, as 150, or as 220@3GHz for each of several clocks."
    );

    private readonly Option<string[]> _switchPrice = command.AddRepeatable(
        "--switch-price",
        "SWITCH=PRICE",
        "The price of a switch, as 300 or 900@10Gbit/s."
    );

    private readonly Option<string[]> _hostPower = command.AddRepeatable(
        "--host-power",
        "HOST=POWER",
        "What a host that is in use draws without its cores, as 20W."
    );

    private readonly Option<string[]> _corePower = command.AddRepeatable(
        "--core-power",
        "HOST=IDLE:BUSY",
        "What a core draws, as 1W:8W or 1W:8W@2GHz."
    );

    public Measures Read(ParseResult parsed, Design design, List<Mode> modes)
    {
        var prices = ReadPrices(parsed, design.Platform);
        var power = ReadPower(parsed, design.Platform);
        return new(design, modes, prices, power, _chain.Read(parsed, design.Workload));
    }

    /// <summary>Adds the implied measures, the measures that the options name, and the requirements.</summary>
    public Experiment AddTo(Experiment experiment, ParseResult parsed, Measures measures)
    {
        foreach (var probe in measures.Implied())
            experiment = experiment.Taking(probe);

        experiment = parsed.Fold(_measure, experiment, (current, text) => current.Taking(measures.Named(text)));
        return parsed.Fold(_require, experiment, (current, text) => measures.ApplyLimit(text, current.Require));
    }

    private static Prices AddHostPrice(Prices prices, string text, Platform platform)
    {
        var (host, price) = SplitOwner(text, platform.Host);
        return prices.PerHost(Measures.Number(price), host);
    }

    private static Prices AddCorePrice(Prices prices, string text, Platform platform)
    {
        var (host, value) = SplitOwner(text, platform.Host);
        var (price, hertz) = SplitSpeed(value, UnitScale.Frequency);
        return prices.PerCore(Measures.Number(price), host, hertz?.Hz);
    }

    private static Prices AddSwitchPrice(Prices prices, string text, Platform platform)
    {
        var (owner, value) = SplitOwner(text, platform.Switch);
        var (price, bitsPerSecond) = SplitSpeed(value, UnitScale.Rate);
        DataRate? bandwidth = bitsPerSecond is null ? null : new DataRate(bitsPerSecond.Value);
        return prices.PerSwitch(Measures.Number(price), owner, bandwidth);
    }

    private static PowerDraw AddHostPower(PowerDraw power, string text, Platform platform)
    {
        var (host, watts) = SplitOwner(text, platform.Host);
        return power.PerHost(ParsePower(watts), host);
    }

    private static PowerDraw AddCorePower(PowerDraw power, string text, Platform platform)
    {
        var (host, value) = SplitOwner(text, platform.Host);
        var (idleAndBusy, hertz) = SplitSpeed(value, UnitScale.Frequency);
        if (idleAndBusy.Split(':') is not [var idle, var busy])
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' needs the idle and the busy power. Write them as in main=1W:8W."
            );
        }

        return power.PerCore(ParsePower(idle), ParsePower(busy), host, hertz?.Hz);
    }

    private static Power ParsePower(string text) => Measures.Number(text, unit: 'W').Watts;

    /// <summary>Reads <c>NAME=VALUE</c>. The name <c>*</c> stands for all, and gives no owner.</summary>
    private static (T? Owner, string Value) SplitOwner<T>(string text, Func<string, T> findOwner)
        where T : class
    {
        var equalsSign = text.LastIndexOf('=');
        if (equalsSign <= 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' lacks a name. Write it as NAME=VALUE, with '*' as the name for all."
            );
        }

        var name = text[..equalsSign];
        var owner = name == "*" ? null : findOwner(name);
        return (owner, text[(equalsSign + 1)..]);
    }

    /// <summary>Reads <c>VALUE</c> or <c>VALUE@SPEED</c>.</summary>
    private static (string Value, long? Speed) SplitSpeed(string text, UnitScale scale)
    {
        if (text.Split('@', 2) is [var value, var speed])
            return (value, scale.Parse(speed));
        return (text, null);
    }

    /// <returns>The prices, or null if the command line gives none.</returns>
    private Prices? ReadPrices(ParseResult parsed, Platform platform)
    {
        var prices = Prices.Empty;
        prices = parsed.Fold(_hostPrice, prices, (current, text) => AddHostPrice(current, text, platform));
        prices = parsed.Fold(_corePrice, prices, (current, text) => AddCorePrice(current, text, platform));
        prices = parsed.Fold(_switchPrice, prices, (current, text) => AddSwitchPrice(current, text, platform));
        return prices == Prices.Empty ? null : prices;
    }

    /// <returns>The power figures, or null if the command line gives none.</returns>
    private PowerDraw? ReadPower(ParseResult parsed, Platform platform)
    {
        var power = PowerDraw.Empty;
        power = parsed.Fold(_hostPower, power, (current, text) => AddHostPower(current, text, platform));
        power = parsed.Fold(_corePower, power, (current, text) => AddCorePower(current, text, platform));
        return power == PowerDraw.Empty ? null : power;
    }
}
