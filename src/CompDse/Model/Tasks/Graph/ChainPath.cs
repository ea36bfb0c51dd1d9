namespace CompDse;

/// <summary>A chain's members as the parties of a <see cref="TaskGraph"/>.</summary>
/// <param name="Chain">The chain.</param>
/// <param name="Parties">The parties in the order of the data. It is empty if there is a problem.</param>
/// <param name="Problem">Why the chain does not exist in the graph's mode, or null if it does.</param>
internal sealed record ChainPath(ChainSpec Chain, int[] Parties, Problem? Problem = null)
{
    public static ChainPath Find(ChainSpec chain, TaskGraph graph)
    {
        try
        {
            var parties = chain.Members.Select(member => PartyNamed(member, graph)).ToArray();
            Check(parties, graph);
            return new(chain, parties);
        }
        catch (CompDseException error)
        {
            return new(chain, [], error.Within($"chain '{chain.Name}'").Problem);
        }
    }

    /// <summary>Returns this path, or throws its problem.</summary>
    public ChainPath Checked() => Problem is null ? this : throw new CompDseException(Problem);

    /// <summary>
    /// A name is that of a task, or else of a process. A process that runs one task stands for that task.
    /// </summary>
    private static int PartyNamed(string name, TaskGraph graph)
    {
        if (graph.FindTask(name) is { } task)
            return graph.PartyOf(task);

        var workload = graph.Workload;
        var names = workload
            .Processes.Select(process => process.Name)
            .Union(workload.TaskSet.Tasks.Select(spec => spec.Name));
        if (!names.Contains(name))
            throw Spelling.Unknown("task or process", name, names);

        var process = workload.Processes.ToList().FindIndex(known => known.Name == name);
        if (process >= 0 && graph.IsReplayed[process])
            return graph.PartyOfProcess(process);

        var tasks = process >= 0 ? graph.TasksByProcess[process] : [];
        if (tasks.Length == 0)
        {
            throw Broken(
                $"'{name}' is not in mode '{graph.Mode}'. Take the chain's measures in a mode that has all its members."
            );
        }

        if (tasks.Length > 1)
        {
            var choices = string.Join(", ", tasks.Select(index => $"'{graph.NameOf(index)}'"));
            throw Broken($"process '{name}' runs several tasks. Name one of {choices}.");
        }

        return tasks[0];
    }

    private static void Check(int[] parties, TaskGraph graph)
    {
        if (parties.Length == 0)
            throw Broken("it has no member. Name its tasks or processes with Through.");

        var repeated = parties.GroupBy(party => party).FirstOrDefault(group => group.Count() > 1);
        if (repeated is not null)
        {
            throw Broken(
                $"it passes '{graph.NameOf(repeated.Key)}' twice. Split it into chains that pass each member once."
            );
        }

        foreach (var (writer, reader) in parties.Zip(parties.Skip(1)))
        {
            if (graph.LinksBetween(writer, reader).Any())
                continue;

            var isReversed = graph.LinksBetween(reader, writer).Any();
            var remedy = isReversed
                ? "Data flows the other way, so swap them."
                : "Add the write and the read, or the members between them.";
            throw Broken(
                $"no data passes from '{graph.NameOf(writer)}' to '{graph.NameOf(reader)}' in mode '{graph.Mode}', "
                    + $"as the second reads nothing that the first writes. {remedy}"
            );
        }
    }

    private static CompDseException Broken(string message) => new(ErrorCode.BrokenChain, message);
}
