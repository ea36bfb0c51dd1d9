using System.CommandLine;
using CompDse.Omnet;

namespace CompDse.Cli;

internal static class WcttCommand
{
    private const string Description = """
        Search for the worst latency of every flow at every receiver of an Ethernet network, and bound it from above.
        Example: compdse wctt AFDX.xml --runs 50000 --seed 1 --report worst.html
        """;

    public static Command Create()
    {
        var network = Tool.PathArgument("NETWORK", "WOPANet's XML, or a list of TSN streams.");
        var command = new Command("wctt", Description) { network };
        var read = command.AddAll(WorstCaseRunner.Options);
        command.SetAction(parsed =>
            new WorstCaseRunner(
                read(parsed),
                parsed.InvocationConfiguration.Output,
                parsed.InvocationConfiguration.Error
            ).Run(FlowSet.Load(parsed.GetRequiredValue(network)), InetReplay.Write)
        );
        return command;
    }
}
