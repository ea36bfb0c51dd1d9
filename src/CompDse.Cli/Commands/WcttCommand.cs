using System.CommandLine;
using CompDse.Omnet;

namespace CompDse.Cli;

/// <summary><c>compdse wctt</c>, which finds the worst-case traversal times of a network's flows.</summary>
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
        var runOptions = new RunOptionSet(command, WorstCaseOptions.All);
        command.SetAction(parsed =>
        {
            var options = runOptions.Read(parsed);
            var path = parsed.GetRequiredValue(network);
            var job = new WorstCaseJob(FlowSet.Load(path), options)
            {
                WriteInetProject = InetReplay.Write,
                SourceFile = path,
            };
            return parsed.Run(job, options);
        });
        return command;
    }
}
