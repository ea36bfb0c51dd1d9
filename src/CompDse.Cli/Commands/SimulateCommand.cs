using System.CommandLine;

namespace CompDse.Cli;

/// <summary><c>compdse simulate</c>, which runs every combination of the what-ifs.</summary>
internal static class SimulateCommand
{
    private const string Description = """
        Simulate a model as it was traced, or under every combination of what-ifs, and print the makespans.
        A what-if may be repeated, a comma list is an axis, and '*' as the name makes one axis for each host or process.
        Example: compdse simulate Line.model --cores main=1,2,4 --clock rt=100%,125% --map overlay=rt
                 compdse simulate shop.uml --set rate=0.5,1,2 --explain
        """;

    public static Command Create()
    {
        // This command has no options of its own, so it leaves the experiment as it is.
        var command = new Command("simulate", Description);
        return RunCommand.Create(command, isSearch: false, (_, experiment, _) => experiment);
    }
}
