using System.CommandLine;

namespace CompDse.Cli;

/// <summary>
/// The command <c>compdse network generate</c>, with a subcommand for each kind of topology and traffic.
/// </summary>
internal static class GenerateCommand
{
    private const int MaxJoinedTopologies = 10_000;

    private const string Description = """
        Make up a topology, or traffic for one.
        Example: compdse network generate star --nodes 8 -o star.json
                 compdse network generate poisson star.json --duration 10s --interval 1ms -o traffic.json
        """;

    public static Command Create() =>
        new("generate", Description)
        {
            CreateMesh(),
            CreateStar(),
            CreateJoin(),
            CreateConstant(),
            CreatePoisson(),
            CreateTrain(),
        };

    private static Command CreateMesh()
    {
        var command = new Command("mesh", "Nodes of which each pair is linked by chance.");
        var nodes = command.AddRequired("--nodes", "N", "Their number.");
        var topology = new TopologyOptions(command, defaultName: "Mesh");
        var switches = new Option<bool>("--switches")
        {
            Description = "Make them switches, as for the centre of a star.",
        };
        command.Add(switches);
        command.SetWriteAction(parsed =>
            Network.Mesh(
                topology.Name(parsed),
                parsed.Read(nodes, ParseCount),
                topology.Connectedness(parsed),
                topology.Rates(parsed),
                topology.Seed(parsed),
                parsed.GetValue(switches)
            )
        );
        return command;
    }

    private static Command CreateStar()
    {
        var command = new Command("star", "Hosts that are each linked to a centre by chance.");
        var nodes = command.AddRequired("--nodes", "N", "The number of hosts.");
        var topology = new TopologyOptions(command, defaultName: "Star");
        var centre = command.AddSingle(
            "--centre",
            "FILE",
            "A topology to have as the centre (default: one switch).",
            "--center"
        );
        command.SetWriteAction(parsed =>
            Network.Star(
                topology.Name(parsed),
                parsed.Read(nodes, ParseCount),
                topology.Connectedness(parsed),
                topology.Rates(parsed),
                topology.Seed(parsed),
                parsed.Read(centre, parsed.LoadNetwork)
            )
        );
        return command;
    }

    private static Command CreateJoin()
    {
        var command = new Command(
            "join",
            "Topologies inside a new one, with their nodes linked to each other's by chance."
        );
        var parts = new Argument<string[]>("TOPOLOGY")
        {
            Description = "Two or more, with different names.",
            Arity = new ArgumentArity(2, MaxJoinedTopologies),
        };
        command.Add(parts);
        var topology = new TopologyOptions(command, defaultName: "Joined");
        command.SetWriteAction(parsed =>
            Network.Join(
                topology.Name(parsed),
                parsed.GetRequiredValue(parts).Select(parsed.LoadNetwork),
                topology.Connectedness(parsed),
                topology.Rates(parsed),
                topology.Seed(parsed)
            )
        );
        return command;
    }

    private static Command CreateConstant()
    {
        var command = new Command("constant", "Messages at equal intervals.");
        var options = new TrafficOptions(command);
        command.SetWriteAction(parsed =>
        {
            var settings = options.Read(parsed);
            return Traffic.Constant(
                settings.Network,
                settings.Duration,
                settings.Interval,
                settings.Sizes,
                settings.Seed
            );
        });
        return command;
    }

    private static Command CreatePoisson()
    {
        var command = new Command("poisson", "Messages at exponential intervals.");
        var options = new TrafficOptions(command);
        command.SetWriteAction(parsed =>
        {
            var settings = options.Read(parsed);
            return Traffic.Poisson(
                settings.Network,
                settings.Duration,
                settings.Interval,
                settings.Sizes,
                settings.Seed
            );
        });
        return command;
    }

    private static Command CreateTrain()
    {
        var command = new Command("train", "Bursts of messages between one pair of hosts.");
        var betweenCars = command.AddRequired(
            "--between-cars",
            "TIME",
            "The mean time between the messages of a train."
        );
        var longest = command.AddRequired("--longest", "N", "The most messages in a train.");
        var options = new TrafficOptions(command);
        command.SetWriteAction(parsed =>
        {
            var settings = options.Read(parsed);
            return Traffic.Trains(
                settings.Network,
                settings.Duration,
                settings.Interval,
                parsed.Read(betweenCars, TextOptions.Time),
                parsed.Read(longest, ParseCount),
                settings.Sizes,
                settings.Seed
            );
        });
        return command;
    }

    private static int ParseCount(string text) => RunOptions.Whole(text, 1, int.MaxValue);
}
