namespace CompDse;

internal sealed partial class ModelOutline
{
    /// <summary>
    /// A digest of the names that generated code stands for, by which that code recognises its model at run time.
    /// </summary>
    public string Fingerprint()
    {
        List<IEnumerable<string>> nameGroups =
        [
            Switches.Select(entry => entry.Name),
            Hosts.Select(entry => entry.Name),
            Processes.Select(entry => entry.Name),
            Endpoints,
            Channels.SelectMany(entry => new[] { entry.Source, entry.Target }),
            Modes.Select(entry => entry.Name),
        ];

        // A model without any of these keeps the fingerprint that it had before there were tasks.
        if (HasTasksOrTopicsOrChains)
        {
            nameGroups.Add(Tasks.SelectMany(entry => new[] { entry.Name, entry.Process }));
            nameGroups.Add(Topics.Select(entry => entry.Name));
            nameGroups.AddRange(Chains.Select(entry => entry.Members.Prepend(entry.Name)));
        }

        var lines = nameGroups.Select(names => string.Join(" ", names.Select(Token.Quote)));
        return Identifier.Digest(string.Join("\n", lines));
    }
}
