namespace CompDse.Traces;

/// <summary>
/// Gives the processes and endpoints of all modes their names in the model. A name that some mode has on two hosts
/// stands for two processes, <c>name@host</c>. Any other is one process, which each mode may map elsewhere.
/// </summary>
internal sealed class PeerNames
{
    private readonly Dictionary<TracedPeer, string> _names = [];

    public PeerNames(List<DerivedMode> modes)
    {
        var shared = modes
            .SelectMany(mode =>
                mode.Processes.CountBy(entry => entry.Peer.Name).Where(name => name.Value > 1).Select(name => name.Key)
            )
            .ToHashSet();
        var peers = modes
            .SelectMany(mode =>
                mode.Processes.Select(entry => entry.Peer)
                    .Concat(mode.Channels.SelectMany(channel => new[] { channel.Source, channel.Target }))
            )
            .Distinct()
            .ToLookup(peer => peer.Host is not null && !shared.Contains(peer.Name));

        var taken = new HashSet<string>();
        foreach (var plain in peers[true])
            taken.Add(_names[plain] = plain.Name);

        // A name made up here yields to a process that really has it.
        foreach (
            var peer in peers[false]
                .OrderBy(peer => peer.Name, StringComparer.Ordinal)
                .ThenBy(peer => peer.Host, StringComparer.Ordinal)
        )
        {
            var name = peer.Host is null ? peer.Name : $"{peer.Name}@{peer.Host}";
            while (!taken.Add(name))
                name += "+";
            _names[peer] = name;
        }
    }

    public IEnumerable<string> Endpoints => _names.Where(peer => peer.Key.Host is null).Select(peer => peer.Value);

    public string this[TracedPeer peer] => _names[peer];
}
