namespace CompDse.Traces.Following;

/// <summary>The texts that the execution records of one link share. A text is empty if the link lacks it.</summary>
/// <param name="Id">The id by which its sends and receives pair.</param>
/// <param name="Source">The writer's address.</param>
/// <param name="Target">The reader's address.</param>
/// <param name="Endpoint">The name of the link's unrecorded end, if that end has no address.</param>
internal readonly record struct LinkLabel(string Id, string Source, string Target, string Endpoint);

/// <summary>Gives the threads, links and peers of one host's transcript their names in the traces.</summary>
/// <param name="host">The host's name, which makes the ids differ from those of other hosts.</param>
internal sealed class TraceLabels(string host)
{
    private readonly Dictionary<Link, LinkLabel> _labelsByLink = [];
    private readonly Dictionary<ExternalPeer, string> _peerNames = [];
    private readonly Dictionary<string, int> _nameCounts = [];
    private readonly string _hostInIds = Sanitised(host);
    private long _numberedLinks;

    /// <summary>Hands out each name once. A name that is wanted again gets a number, as in <c>sed-2</c>.</summary>
    public string TakeName(string wanted)
    {
        var stem = Sanitised(wanted);
        var name = stem;
        while (!_nameCounts.TryAdd(name, 1))
        {
            _nameCounts[stem]++;
            name = $"{stem}-{_nameCounts[stem]}";
        }

        return name;
    }

    public LinkLabel Of(Link link)
    {
        var root = link.Root;
        if (!_labelsByLink.TryGetValue(root, out var label))
        {
            label = new(TakeId(root), $"{root.Addresses?.From}", $"{root.Addresses?.To}", EndpointOf(root));
            _labelsByLink[root] = label;
        }

        return label;
    }

    // A program chooses its own name. In a spreadsheet, some first characters would make that name a formula.
    private static string Sanitised(string name)
    {
        var printable = string.Concat(name.Select(character => char.IsControl(character) ? '_' : character)).Trim();
        return printable switch
        {
            "" => "thread",
            ['=' or '+' or '-' or '@', ..] => "_" + printable,
            _ => printable,
        };
    }

    // A link to another host needs the id that the other host gives it. Every other link gets a new number.
    private string TakeId(Link link)
    {
        if (link is { IsInternal: false, Addresses: not null, CommonId: { } commonId })
            return commonId;

        _numberedLinks++;
        return $"{link.Kind} {_numberedLinks} {_hostInIds}";
    }

    private string EndpointOf(Link link)
    {
        if (link.IsInternal || link.Addresses is not null || link.UnrecordedPeer is not { } peer)
            return "";

        if (!_peerNames.ContainsKey(peer))
            _peerNames[peer] = TakeName(peer.Name);
        return _peerNames[peer];
    }
}
