using System.Collections.Immutable;

namespace CompDse;

/// <summary>Hosts, switches and the links between them. Every method returns a new platform.</summary>
public sealed class Platform
{
    private Platform(ImmutableArray<HostSpec> hosts, ImmutableArray<SwitchSpec> switches, Topology topology)
    {
        HostSpecs = hosts;
        SwitchSpecs = switches;
        Topology = topology;
    }

    /// <summary>The platform with nothing in it.</summary>
    public static Platform Empty { get; } = new([], [], new([], [], [], []));

    /// <summary>The hosts, in the order in which they were added.</summary>
    public IReadOnlyList<Host> Hosts => [.. HostSpecs.Select(spec => new Host(spec))];

    /// <summary>The switches, in the order in which they were added.</summary>
    public IReadOnlyList<Switch> Switches => [.. SwitchSpecs.Select(spec => new Switch(spec))];

    internal ImmutableArray<HostSpec> HostSpecs { get; }

    internal ImmutableArray<SwitchSpec> SwitchSpecs { get; }

    /// <summary>
    /// Shared by all platforms that differ only in their hosts' and switches' values, so routes are found once.
    /// </summary>
    internal Topology Topology { get; }

    /// <summary>The host of this name.</summary>
    public Host Host(string name) => new(HostSpecs[Topology.HostIndex(name)]);

    /// <summary>The switch of this name.</summary>
    public Switch Switch(string name) => new(SwitchSpecs[Topology.SwitchIndex(name)]);

    /// <summary>Adds a host, and links it to the switch <paramref name="on"/> if one is given.</summary>
    public Platform Add(Host host, Switch? on = null)
    {
        if (Topology.Hosts.Contains(host.Name))
            throw Duplicate("host", host.Name);
        if (host.Spec.Cores.IsEmpty)
        {
            throw new CompDseException(
                ErrorCode.NoCores,
                $"host '{host}' has no cores. Give it some with WithCores before adding it."
            );
        }

        var added = Rewired(hosts: HostSpecs.Add(host.Spec with { Addition = host }));
        return on is null ? added : added.Link(host, on);
    }

    /// <summary>Adds a switch, and links it to the switch <paramref name="on"/> if one is given.</summary>
    public Platform Add(Switch @switch, Switch? on = null)
    {
        if (Topology.Switches.Contains(@switch.Name))
            throw Duplicate("switch", @switch.Name);

        var added = Rewired(switches: SwitchSpecs.Add(@switch.Declared with { Addition = @switch }));
        return on is null ? added : added.Link(@switch, on);
    }

    /// <summary>Links a host to a switch. A host may have several links, but never forwards messages.</summary>
    public Platform Link(Host host, Switch to)
    {
        var link = new Link(Resolve(host), Resolve(to));
        return Topology.Links.Contains(link) ? this : Rewired(links: Topology.Links.Add(link));
    }

    /// <summary>
    /// Links two switches, in place of any link that they have. Crossing it takes <paramref name="delay"/>, in either
    /// direction.
    /// </summary>
    public Platform Link(Switch @switch, Switch to, Duration delay = default)
    {
        var trunk = new Trunk(Resolve(@switch), Resolve(to), delay.NotNegative("the delay of a link"));
        return trunk.A != trunk.B
            ? Rewired(trunks: Topology.Trunks.RemoveAll(old => old.Touches(trunk.A) && old.Touches(trunk.B)).Add(trunk))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"switch '{trunk.A}' cannot be linked to itself. Name another switch."
            );
    }

    /// <summary>Removes a host and its links.</summary>
    public Platform Remove(Host host) =>
        Rewired(
            hosts: HostSpecs.RemoveAt(Topology.HostIndex(host.Name)),
            links: Topology.Links.RemoveAll(link => link.Host == host.Name)
        );

    /// <summary>Removes a switch and its links.</summary>
    public Platform Remove(Switch @switch)
    {
        var name = Resolve(@switch);
        return Rewired(
            switches: SwitchSpecs.RemoveAt(Topology.SwitchIndex(name)),
            links: Topology.Links.RemoveAll(link => link.Switch == name),
            trunks: Topology.Trunks.RemoveAll(trunk => trunk.Touches(name))
        );
    }

    /// <summary>The hosts with their cores, as in <c>main (2 x 3 GHz), rt (1 x 1 GHz)</c>.</summary>
    public override string ToString() =>
        string.Join(", ", HostSpecs.Select(host => $"{host.Name} ({host.DescribeCores()})"));

    /// <summary>
    /// The name of a host that is referred to. A changed description would be ignored, so it is refused.
    /// </summary>
    internal string Resolve(Host host) =>
        IsRedescribed(
            host,
            HostSpecs[Topology.HostIndex(host.Name)].Addition,
            each => each.Basis,
            each => each.Spec.Addition
        )
            ? throw Redescribed("host", host.Name, "Cores, 4")
            : host.Name;

    internal Platform Change<T>(Host host, Func<HostSpec, T, HostSpec> change, T value)
    {
        var index = Topology.HostIndex(host.Name);
        return new(HostSpecs.SetItem(index, change(HostSpecs[index], value)), SwitchSpecs, Topology);
    }

    internal Platform Change(Switch @switch, Func<SwitchSpec, SwitchSpec> change)
    {
        var index = Topology.SwitchIndex(Resolve(@switch));
        return new(HostSpecs, SwitchSpecs.SetItem(index, change(SwitchSpecs[index])), Topology);
    }

    private static CompDseException Duplicate(string kind, string name) =>
        new(
            ErrorCode.DuplicateName,
            $"the platform has a {kind} '{name}' already. Choose another name, or change that {kind} with design.With."
        );

    /// <summary>
    /// Whether With methods made a description from the one that was added, or from one that the platform gave out.
    /// </summary>
    private static bool IsRedescribed<T>(
        T description,
        object? addition,
        Func<T, T?> basisOf,
        Func<T, object?> additionOf
    )
        where T : class
    {
        for (
            var basis = basisOf(description);
            basis is not null && !ReferenceEquals(description, addition);
            basis = basisOf(basis)
        )
        {
            if (ReferenceEquals(basis, addition) || additionOf(basis) == addition)
                return true;
        }

        return false;
    }

    private static CompDseException Redescribed(string kind, string name, string example) =>
        new(
            ErrorCode.InvalidValue,
            $"{kind} '{name}' is in the platform already, so a With method has no effect on it. Use design.With({kind}.{example})."
        );

    private string Resolve(Switch @switch)
    {
        if (@switch.OfHost is not { } host)
        {
            return IsRedescribed(
                @switch,
                SwitchSpecs[Topology.SwitchIndex(@switch.Name)].Addition,
                each => each.Basis,
                each => each.Spec.Addition
            )
                ? throw Redescribed("switch", @switch.Name, "Bandwidth, 1.Gbps")
                : @switch.Name;
        }

        var linked = Topology.SwitchesOf(Host(host.Name).Name).ToList();
        return linked.Count == 1
            ? linked[0]
            : throw new CompDseException(
                ErrorCode.UnknownName,
                linked.Count == 0
                    ? $"host '{host}' has no switch. Add one and link the host to it."
                    : $"host '{host}' has several switches ({string.Join(", ", linked)}). Name the one you mean."
            );
    }

    private Platform Rewired(
        ImmutableArray<HostSpec>? hosts = null,
        ImmutableArray<SwitchSpec>? switches = null,
        ImmutableArray<Link>? links = null,
        ImmutableArray<Trunk>? trunks = null
    )
    {
        var newHosts = hosts ?? HostSpecs;
        var newSwitches = switches ?? SwitchSpecs;
        return new(
            newHosts,
            newSwitches,
            new(
                [.. newHosts.Select(host => host.Name)],
                [.. newSwitches.Select(spec => spec.Name)],
                links ?? Topology.Links,
                trunks ?? Topology.Trunks
            )
        );
    }
}
