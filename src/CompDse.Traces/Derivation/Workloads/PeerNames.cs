namespace CompDse.Traces;

/// <summary>
/// Gives the processes and endpoints of all modes their names in the model. A name that some mode has on two hosts
/// stands for two processes, <c>name@host</c>. Any other is one process, which each mode may map elsewhere.
/// </summary>
internal sealed class PeerNames
{
    private readonly Dictionary<TracedPeer, string> _names = [];
    private readonly Dictionary<string, string> _groupsByName = [];

    public PeerNames(List<DerivedMode> modes)
    {
        var ambiguousNames = modes.SelectMany(NamesOnSeveralHosts).ToHashSet();
        var peers = modes.SelectMany(PeersOf).Distinct().ToList();

        var usedNames = new HashSet<string>();
        foreach (var process in peers.Where(KeepsItsName))
        {
            _names[process] = process.Name;
            usedNames.Add(process.Name);
        }

        // The other peers come second, so that a name made up here yields to a process that really has it.
        var others = peers
            .Where(peer => !KeepsItsName(peer))
            .OrderBy(peer => peer.Name, StringComparer.Ordinal)
            .ThenBy(peer => peer.Host, StringComparer.Ordinal);
        foreach (var peer in others)
        {
            var name = peer.Host is null ? peer.Name : $"{peer.Name}@{peer.Host}";
            while (!usedNames.Add(name))
                name += "+";
            _names[peer] = name;
        }

        foreach (var process in modes.SelectMany(mode => mode.Processes))
            NoteGroup(process);

        bool KeepsItsName(TracedPeer peer) => peer.Host is not null && !ambiguousNames.Contains(peer.Name);
    }

    public IEnumerable<string> All => _names.Values;

    public IEnumerable<string> Endpoints => _names.Where(peer => peer.Key.Host is null).Select(peer => peer.Value);

    public string this[TracedPeer peer] => _names[peer];

    /// <summary>The name of the first thread of a thread's process, or null if that process has no other.</summary>
    public string? GroupOf(string name) => _groupsByName.GetValueOrDefault(name);

    private static IEnumerable<string> NamesOnSeveralHosts(DerivedMode mode)
    {
        var counts = mode.Processes.CountBy(process => process.Peer.Name);
        return counts.Where(count => count.Value > 1).Select(count => count.Key);
    }

    private static IEnumerable<TracedPeer> PeersOf(DerivedMode mode)
    {
        foreach (var process in mode.Processes)
            yield return process.Peer;

        foreach (var channel in mode.Channels)
        {
            yield return channel.Source;
            yield return channel.Target;
        }
    }

    private void NoteGroup(DerivedProcess thread)
    {
        if (thread.Group == thread.Peer.Name)
            return;

        var group = _names.GetValueOrDefault(thread.Peer with { Name = thread.Group }, thread.Group);
        _groupsByName.TryAdd(_names[thread.Peer], group);
        _groupsByName.TryAdd(group, group);
    }
}
