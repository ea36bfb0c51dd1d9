using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The options that every generator of topologies has.</summary>
internal sealed class TopologyOptions(Command command, string defaultName)
{
    private readonly Option<string> _name = command.AddSingle(
        "--name",
        "NAME",
        $"The topology's name, with which its nodes' begin (default: {defaultName})."
    );
    private readonly Option<string> _connectedness = command.AddSingle(
        "--connectedness",
        "CHANCE",
        "The chance of each link, as 50% or 0.5 (default: 100%)."
    );
    private readonly Option<string> _rates = command.AddSingle(
        "--bandwidth",
        "RATES",
        "That of each link, or a comma list to choose from by chance (default: 1Gbit/s)."
    );
    private readonly Option<string> _seed = command.AddSeed();

    public string Name(ParseResult parsed) => parsed.GetValue(_name) ?? defaultName;

    public Ratio? Connectedness(ParseResult parsed) =>
        parsed.Read<Ratio?>(_connectedness, text => TextOptions.Share(text));

    public List<DataRate>? Rates(ParseResult parsed) =>
        parsed.Read(_rates, text => Numeral.SplitList(text).Select(ParseBandwidth).ToList());

    public int Seed(ParseResult parsed) => parsed.Seed(_seed);

    private static DataRate ParseBandwidth(string text)
    {
        // "0,5Gbit/s" is read as the list of 0 and 5Gbit/s. The zero is refused here, because the generator would not
        // notice it if no link happened to draw it.
        var rate = TextOptions.Rate(text);
        if (rate.BitsPerSecond <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a link cannot have a bandwidth of {text}. Give more, with a point before any decimals."
            );
        }

        return rate;
    }
}
