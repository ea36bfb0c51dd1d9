using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace CompDse;

internal readonly record struct Link(string Host, string Switch);

/// <summary>A link between two switches.</summary>
internal readonly record struct Trunk(string A, string B, Duration Delay)
{
    public bool Touches(string name) => A == name || B == name;
}

/// <summary>One switch on a route, with the delay of the link on which the message leaves it.</summary>
internal readonly record struct RouteHop(int Switch, Duration LinkDelay);

/// <summary>Who is linked to whom, and the routes that follow from it.</summary>
internal sealed class Topology(
    ImmutableArray<string> hosts,
    ImmutableArray<string> switches,
    ImmutableArray<Link> links,
    ImmutableArray<Trunk> trunks
)
{
    private readonly Dictionary<string, int> _hostIndex = hosts
        .Index()
        .ToDictionary(host => host.Item, host => host.Index);
    private readonly ConcurrentDictionary<(int From, int To, string? Via), RouteHop[]?> _routes = [];

    public ImmutableArray<string> Hosts => hosts;

    public ImmutableArray<string> Switches => switches;

    public ImmutableArray<Link> Links => links;

    public ImmutableArray<Trunk> Trunks => trunks;

    public bool TryFindHost(string name, out int index) => _hostIndex.TryGetValue(name, out index);

    public int HostIndex(string name) =>
        TryFindHost(name, out var index)
            ? index
            : throw Spelling.Unknown("host", name, hosts, "Correct the name, or add the host first.");

    public int SwitchIndex(string name) =>
        switches.IndexOf(name) is >= 0 and var index
            ? index
            : throw Spelling.Unknown("switch", name, switches, "Correct the name, or add the switch first.");

    public IEnumerable<string> SwitchesOf(string host) =>
        links.Where(link => link.Host == host).Select(link => link.Switch).Order(StringComparer.Ordinal);

    public IEnumerable<(string Next, Duration Delay)> TrunksOf(string name) =>
        trunks
            .Where(trunk => trunk.Touches(name))
            .Select(trunk => (Next: trunk.A == name ? trunk.B : trunk.A, trunk.Delay))
            .OrderBy(trunk => trunk.Next, StringComparer.Ordinal);

    /// <summary>
    /// The switches between two different hosts, or null if there is no way. It is <paramref name="via"/> if both hosts
    /// are linked to that; otherwise the route has the fewest switches, and among those the first names in ordinal
    /// order.
    /// </summary>
    public RouteHop[]? Route(int from, int to, string? via) =>
        _routes.GetOrAdd((from, to, via), static (key, self) => self.Search(key.From, key.To, key.Via), this);

    private RouteHop[]? Search(int from, int to, string? via)
    {
        var entries = SwitchesOf(hosts[from]).ToList();
        var exits = SwitchesOf(hosts[to]).ToHashSet();
        if (via is not null && entries.Contains(via) && exits.Contains(via))
            return [new(SwitchIndex(via), Duration.Zero)];

        var seen = entries.ToHashSet();
        var open = new Queue<(string Switch, RouteHop[] Before)>(
            entries.Select(entry => (entry, Array.Empty<RouteHop>()))
        );
        while (open.TryDequeue(out var at))
        {
            if (exits.Contains(at.Switch))
                return [.. at.Before, new(SwitchIndex(at.Switch), Duration.Zero)];

            foreach (var (next, delay) in TrunksOf(at.Switch))
            {
                if (seen.Add(next))
                    open.Enqueue((next, [.. at.Before, new(SwitchIndex(at.Switch), delay)]));
            }
        }

        return null;
    }
}
