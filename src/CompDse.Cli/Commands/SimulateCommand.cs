using System.CommandLine;

namespace CompDse.Cli;

internal static class SimulateCommand
{
    private const string Description = """
        Simulate a model as it was traced, or under every combination of what-ifs, and print the makespans.
        A what-if may be repeated, a comma list is an axis, and '*' as the name makes one axis for each host or process.
        Example: compdse simulate Line.model --cores main=1,2,4 --clock rt=100%,125% --map overlay=rt
                 compdse simulate shop.uml --set rate=0.5,1,2 --explain
        """;

    public static Command Create() =>
        RunCommand.Create(new("simulate", Description), isSearch: false, (_, experiment, _) => experiment);
}
