using System.CommandLine;

namespace CompDse.Cli;

internal static class GenerateCommand
{
    private const string Description = """
        Make up a topology, or traffic for one.
        Example: compdse network generate star --nodes 8 -o star.json
                 compdse network generate poisson star.json --duration 10s --interval 1ms -o traffic.json
        """;

    public static Command Create() =>
        new("generate", Description) { Mesh(), Star(), Join(), Constant(), Poisson(), Train() };

    private static Command Mesh()
    {
        var command = new Command("mesh", "Nodes of which each pair is linked by chance.");
        var nodes = command.AddRequired("--nodes", "N", "Their number.");
        var links = new Links(command, "Mesh");
        var switches = new Option<bool>("--switches")
        {
            Description = "Make them switches, as for the centre of a star.",
        };
        command.Add(switches);
        return command.Writing(parsed =>
            Network.Mesh(
                links.Name(parsed),
                parsed.Read(nodes, Count),
                links.Connectedness(parsed),
                links.Rates(parsed),
                links.Seed(parsed),
                parsed.GetValue(switches)
            )
        );
    }

    private static Command Star()
    {
        var command = new Command("star", "Hosts that are each linked to a centre by chance.");
        var nodes = command.AddRequired("--nodes", "N", "The number of hosts.");
        var links = new Links(command, "Star");
        var centre = command.AddSingle(
            "--centre",
            "FILE",
            "A topology to have as the centre (default: one switch).",
            "--center"
        );
        return command.Writing(parsed =>
            Network.Star(
                links.Name(parsed),
                parsed.Read(nodes, Count),
                links.Connectedness(parsed),
                links.Rates(parsed),
                links.Seed(parsed),
                parsed.Read(centre, parsed.LoadNetwork)
            )
        );
    }

    private static Command Join()
    {
        var parts = new Argument<string[]>("TOPOLOGY")
        {
            Description = "Two or more, with different names.",
            Arity = new(2, 10_000),
        };
        var command = new Command(
            "join",
            "Topologies inside a new one, with their nodes linked to each other's by chance."
        )
        {
            parts,
        };
        var links = new Links(command, "Joined");
        return command.Writing(parsed =>
            Network.Join(
                links.Name(parsed),
                parsed.GetRequiredValue(parts).Select(parsed.LoadNetwork),
                links.Connectedness(parsed),
                links.Rates(parsed),
                links.Seed(parsed)
            )
        );
    }

    private static Command Constant() =>
        Messages(new("constant", "Messages at equal intervals."), (_, with) =>
            Traffic.Constant(with.Network, with.Duration, with.Interval, with.Sizes, with.Seed)
        );

    private static Command Poisson() =>
        Messages(new("poisson", "Messages at exponential intervals."), (_, with) =>
            Traffic.Poisson(with.Network, with.Duration, with.Interval, with.Sizes, with.Seed)
        );

    private static Command Train()
    {
        var command = new Command("train", "Bursts of messages between one pair of hosts.");
        var betweenCars = command.AddRequired(
            "--between-cars",
            "TIME",
            "The mean time between the messages of a train."
        );
        var longest = command.AddRequired("--longest", "N", "The most messages in a train.");
        return Messages(command, (parsed, with) =>
            Traffic.Trains(
                with.Network,
                with.Duration,
                with.Interval,
                parsed.Read(betweenCars, TextOptions.Time),
                parsed.Read(longest, Count),
                with.Sizes,
                with.Seed
            )
        );
    }

    private static Command Messages(Command command, Func<ParseResult, MessageSettings, Traffic> make)
    {
        var topology = Tool.PathArgument("TOPOLOGY", "The topology whose hosts send.");
        command.Add(topology);
        var duration = command.AddRequired("--duration", "TIME", "How long they send, as in 10s.");
        var interval = command.AddRequired(
            "--interval",
            "TIME",
            "The time, or mean time, between two messages or trains."
        );
        var size = command.AddSingle("--size", "SIZE", "One size, or a range (default: 512B..1500B).");
        var seed = command.AddSeed();
        return command.Writing(parsed =>
            make(
                parsed,
                new(
                    parsed.LoadNetwork(parsed.GetRequiredValue(topology)),
                    parsed.Read(duration, TextOptions.Time),
                    parsed.Read(interval, TextOptions.Time),
                    parsed.Read(size, text =>
                        ((DataSize, DataSize)?)
                            (TextOptions.Size(text.Split("..", 2)[0]), TextOptions.Size(text.Split("..", 2)[^1]))
                    ),
                    parsed.Seed(seed)
                )
            )
        );
    }

    private static int Count(string text) => RunOptions.Whole(text, 1, int.MaxValue);

    // No link may happen to draw the zero of 0,5Gbit/s, so it is refused here.
    private static DataRate Bandwidth(string text) =>
        TextOptions.Rate(text) is { BitsPerSecond: > 0 } rate
            ? rate
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a link cannot have a bandwidth of {text}. Give more, with a point before any decimals."
            );

    private sealed record MessageSettings(
        Network Network,
        Duration Duration,
        Duration Interval,
        (DataSize, DataSize)? Sizes,
        int Seed
    );

    /// <summary>The options that all topologies have.</summary>
    private sealed class Links(Command command, string usualName)
    {
        private readonly Option<string> _name = command.AddSingle(
                "--name",
                "NAME",
                $"The topology's name, with which its nodes' begin (default: {usualName})."
            ),
            _connectedness = command.AddSingle(
                "--connectedness",
                "CHANCE",
                "The chance of each link, as 50% or 0.5 (default: 100%)."
            ),
            _rates = command.AddSingle(
                "--bandwidth",
                "RATES",
                "That of each link, or a comma list to choose from by chance (default: 1Gbit/s)."
            ),
            _seed = command.AddSeed();

        public string Name(ParseResult parsed) => parsed.GetValue(_name) ?? usualName;

        public Ratio? Connectedness(ParseResult parsed) =>
            parsed.Read(_connectedness, text => (Ratio?)TextOptions.Share(text));

        public List<DataRate>? Rates(ParseResult parsed) =>
            parsed.Read(_rates, text => Numeral.SplitList(text).Select(Bandwidth).ToList());

        public int Seed(ParseResult parsed) => parsed.Seed(_seed);
    }
}
