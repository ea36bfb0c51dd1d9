using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>The options of every command that derives a model.</summary>
internal sealed class DerivationOptionSet
{
    /// <summary>What a model can be derived from, for the help.</summary>
    public const string Sources =
        "A ROS 2 trace, a kernel trace, a BTF file, an Amalthea model, a folder laid out as <mode>/<host>/, "
        + "or a tar or zip archive of any of these.";

    private readonly Option<string[]> _threads = new("--thread")
    {
        Description =
            "Of a kernel trace, take the threads with this name or id. '*' matches any text. May be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _ancestors = new("--ancestor")
    {
        Description = "Of a kernel trace, take these threads and all their descendants. May be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<bool> _housekeeping = new("--housekeeping")
    {
        Description = "Of a ROS 2 trace, keep the topics and services with which nodes manage themselves.",
    };

    private readonly Option<bool> _background = new("--background")
    {
        Description = "Keep the load of other programs, as processes named background-1, background-2 and so on.",
    };

    public DerivationOptionSet(Command command)
    {
        command.Add(_threads);
        command.Add(_ancestors);
        command.Add(_housekeeping);
        command.Add(_background);
    }

    public DerivationOptions Read(ParseResult parsed) =>
        new()
        {
            Threads = parsed.GetValue(_threads) ?? [],
            Ancestors = parsed.GetValue(_ancestors) ?? [],
            KeepsHousekeeping = parsed.GetValue(_housekeeping),
            KeepsBackground = parsed.GetValue(_background),
        };

    /// <summary>Derives a model without the simulations that tune <c>fair</c>.</summary>
    public Model DeriveUnfitted(ParseResult parsed, string path, Findings findings) =>
        ModelDerivation.Derive(path, findings, parsed.Progress(), Read(parsed) with { FitsSchedulers = false });

    /// <summary>Warns of the options, for a command that derives nothing this time.</summary>
    public void WarnOfUnused(ParseResult parsed, string? path) =>
        parsed.Warn(ModelDerivation.UnusedOptions(source: null, Read(parsed), path));
}
