using System.CommandLine;
using CompDse.Reporting;

namespace CompDse.Cli;

internal static class SimulateCommand
{
    private const string Description = """
        Simulate a model as it was traced, or under every combination of what-ifs, and print the makespans.
        A what-if may be repeated, a comma list is an axis, and '*' as the name makes one axis for each host or process.
        Example: compdse simulate Line.model --cores main=1,2,4 --clock rt=100%,125% --map overlay=rt
        """;

    public static Command Create()
    {
        var command = new Command("simulate", Description);
        var whatIfs = new WhatIfs(command);
        var jobs = new Option<int?>("--jobs") { Description = "The number of threads (default: one for each core).", HelpName = "N" };
        var json = Tool.JsonOption();
        command.Add(jobs);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var results = whatIfs.Read(parsed).Run(parsed.GetValue(jobs));
            parsed.Warn(results.Problems);
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? ResultJson.Format(results) : results.ToString().TrimEnd());
        });
        return command;
    }
}
