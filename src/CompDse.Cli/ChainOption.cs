using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The option <c>--chain</c>, which names a chain of tasks or processes beside those of the model.</summary>
internal sealed class ChainOption(Command command)
{
    private readonly Option<string[]> _chain = command.AddRepeatable(
        "--chain",
        "NAME=A,B,C",
        "Follow the data through these tasks or processes, for its reaction time and its age."
    );

    /// <summary>The chains of the command line. Their members are looked up only when they are measured.</summary>
    public List<Chain> Read(ParseResult parsed, Workload workload) =>
        parsed.Fold(_chain, new List<Chain>(), (chains, text) => [.. chains, Parse(text, workload, chains)]);

    /// <summary>The measures that a chain of the command line is given for.</summary>
    public static IEnumerable<Probe> MeasuresOf(Chain chain) => [chain.ReactionTime.Max.Probe, chain.DataAge.Max.Probe];

    private static Chain Parse(string text, Workload workload, List<Chain> earlier)
    {
        if (text.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } members])
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' lacks a name or members. Write it as in brake=sensor,control,actuator."
            );
        }

        var isTaken =
            workload.TaskSet.Chains.Any(chain => chain.Name == name) || earlier.Exists(chain => chain.Name == name);
        if (isTaken)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a chain '{name}' already. Choose another name."
            );
        }

        var known = workload.Processes.Select(process => process.Name).Concat(workload.Tasks.Select(task => task.Name));
        var fullNames = SplitMembers(members, [.. known])
            .Select(member => known.Contains(member) ? member : workload.Groups.FullNameOf(member));
        return new(new(name, [.. fullNames]));
    }

    /// <summary>A name may itself contain commas, so each member is the longest known name that fits.</summary>
    private static IEnumerable<string> SplitMembers(string text, HashSet<string> known)
    {
        var parts = text.Split(',');
        var start = 0;
        while (start < parts.Length)
        {
            var end = parts.Length;
            while (end > start + 1 && !known.Contains(Joined(end)))
                end--;

            yield return Joined(end);
            start = end;
        }

        string Joined(int end) => UnicodeForm.SpeltAsIn(known, string.Join(',', parts[start..end]));
    }
}
