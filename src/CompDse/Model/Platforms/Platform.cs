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
    public static Platform Empty { get; } = new([], [], new Topology([], [], [], []));

    /// <summary>The hosts, in the order in which they were added.</summary>
    public IReadOnlyList<Host> Hosts => [.. HostSpecs.Select(spec => new Host(spec))];

    /// <summary>The switches, in the order in which they were added.</summary>
    public IReadOnlyList<Switch> Switches => [.. SwitchSpecs.Select(spec => new Switch(spec))];

    internal ImmutableArray<HostSpec> HostSpecs { get; }

    internal ImmutableArray<SwitchSpec> SwitchSpecs { get; }

    /// <summary>
    /// The links and routes. Platforms that differ only in their hosts' and switches' values share one topology, so
    /// each route is found once.
    /// </summary>
    internal Topology Topology { get; }

    /// <summary>
    /// Returns the platform with the hosts, switches and links of a network. Each switch gets the Ethernet model, so
    /// messages take as long as under <c>DelayModel.Ethernet(network, mtu, header)</c>.
    /// </summary>
    /// <param name="network">The topology.</param>
    /// <param name="describeHost">Gives each host its cores, as in <c>host => host.WithCores(2, 3.GHz)</c>.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">The part of the MTU that higher layers take, such as 28 bytes for UDP over IPv4.</param>
    /// <exception cref="CompDseException">
    /// The network has something that a platform cannot express, such as a link in one direction only.
    /// </exception>
    public static Platform Of(
        Network network,
        Func<Host, Host> describeHost,
        DataSize? mtu = null,
        DataSize header = default
    )
    {
        var conversion = new PlatformConversion(network);
        conversion.Check();

        var hosts = conversion.Hosts(describeHost).Select(SpecToAdd);
        var switches = conversion.Switches(mtu, header).Select(SpecToAdd);
        return Empty.WithTopology([.. hosts], [.. switches], [.. conversion.Links()], [.. conversion.Trunks()]);
    }

    /// <summary>Returns the host of this name.</summary>
    public Host Host(string name) => new(HostSpecs[Topology.HostIndex(name)]);

    /// <summary>Returns the switch of this name.</summary>
    public Switch Switch(string name) => new(SwitchSpecs[Topology.SwitchIndex(name)]);

    /// <summary>Adds a host, and links it to the switch <paramref name="on"/> if one is given.</summary>
    public Platform Add(Host host, Switch? on = null)
    {
        if (Topology.Hosts.Contains(host.Name))
            throw DuplicateError("host", host.Name);

        var added = WithTopology(hosts: HostSpecs.Add(SpecToAdd(host)));
        return on is null ? added : added.Link(host, on);
    }

    /// <summary>Adds a switch, and links it to the switch <paramref name="on"/> if one is given.</summary>
    public Platform Add(Switch @switch, Switch? on = null)
    {
        if (Topology.Switches.Contains(@switch.Name))
            throw DuplicateError("switch", @switch.Name);

        var added = WithTopology(switches: SwitchSpecs.Add(SpecToAdd(@switch)));
        return on is null ? added : added.Link(@switch, on);
    }

    /// <summary>Links a host to a switch. A host may have several links, but never forwards messages.</summary>
    public Platform Link(Host host, Switch to)
    {
        var link = new Link(Resolve(host), Resolve(to));
        return Topology.Links.Contains(link) ? this : WithTopology(links: Topology.Links.Add(link));
    }

    /// <summary>
    /// Links two switches, in place of any link that they have. Crossing the link takes <paramref name="delay"/>, in
    /// either direction.
    /// </summary>
    public Platform Link(Switch @switch, Switch to, Duration delay = default)
    {
        var trunk = new Trunk(Resolve(@switch), Resolve(to), delay.NotNegative("the delay of a link"));
        if (trunk.A == trunk.B)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"switch '{trunk.A}' cannot be linked to itself. Name another switch."
            );
        }

        var otherTrunks = Topology.Trunks.RemoveAll(old => old.Touches(trunk.A) && old.Touches(trunk.B));
        return WithTopology(trunks: otherTrunks.Add(trunk));
    }

    /// <summary>Removes a host and its links.</summary>
    public Platform Remove(Host host) =>
        WithTopology(
            hosts: HostSpecs.RemoveAt(Topology.HostIndex(host.Name)),
            links: Topology.Links.RemoveAll(link => link.Host == host.Name)
        );

    /// <summary>Removes a switch and its links.</summary>
    public Platform Remove(Switch @switch)
    {
        var name = Resolve(@switch);
        return WithTopology(
            switches: SwitchSpecs.RemoveAt(Topology.SwitchIndex(name)),
            links: Topology.Links.RemoveAll(link => link.Switch == name),
            trunks: Topology.Trunks.RemoveAll(trunk => trunk.Touches(name))
        );
    }

    /// <summary>Lists the hosts with their cores, as in <c>main (2 x 3 GHz), rt (1 x 1 GHz)</c>.</summary>
    public override string ToString() =>
        string.Join(", ", HostSpecs.Select(host => $"{host.Name} ({host.DescribeCores()})"));

    /// <summary>
    /// Returns the name of a host that this platform has. A host that a <c>With…</c> method changed after it was added
    /// is refused, because the change would be ignored.
    /// </summary>
    internal string Resolve(Host host)
    {
        var addedAs = HostSpecs[Topology.HostIndex(host.Name)].AddedAs;
        if (IsChangedAfterAdding(host, addedAs, version => version.Basis, version => version.Spec.AddedAs))
            throw ChangedAfterAddingError("host", host.Name, "Cores, 4");

        return host.Name;
    }

    /// <summary>Changes the values of one host, and keeps the topology.</summary>
    internal Platform Change<T>(Host host, Func<HostSpec, T, HostSpec> change, T value)
    {
        var index = Topology.HostIndex(host.Name);
        var changed = change(HostSpecs[index], value);
        return new Platform(HostSpecs.SetItem(index, changed), SwitchSpecs, Topology);
    }

    /// <summary>Changes the values of one switch, and keeps the topology.</summary>
    internal Platform Change(Switch @switch, Func<SwitchSpec, SwitchSpec> change)
    {
        var index = Topology.SwitchIndex(Resolve(@switch));
        var changed = change(SwitchSpecs[index]);
        return new Platform(HostSpecs, SwitchSpecs.SetItem(index, changed), Topology);
    }

    private static HostSpec SpecToAdd(Host host)
    {
        if (host.Spec.Cores.IsEmpty)
        {
            throw new CompDseException(
                ErrorCode.NoCores,
                $"host '{host}' has no cores. Give it some with WithCores before adding it."
            );
        }

        return host.Spec with
        {
            AddedAs = host,
        };
    }

    private static SwitchSpec SpecToAdd(Switch @switch) => @switch.DeclaredSpec() with { AddedAs = @switch };

    /// <summary>
    /// Whether <c>With…</c> methods made a host or a switch from the object that was added, or from an object that the
    /// platform gave out.
    /// </summary>
    private static bool IsChangedAfterAdding<T>(
        T description,
        object? addedAs,
        Func<T, T?> basisOf,
        Func<T, object?> addedAsOf
    )
        where T : class
    {
        if (ReferenceEquals(description, addedAs))
            return false;

        var basis = basisOf(description);
        while (basis is not null)
        {
            var wasAdded = ReferenceEquals(basis, addedAs);
            var wasGivenOut = ReferenceEquals(addedAsOf(basis), addedAs);
            if (wasAdded || wasGivenOut)
                return true;

            basis = basisOf(basis);
        }

        return false;
    }

    private static CompDseException DuplicateError(string kind, string name) =>
        new(
            ErrorCode.DuplicateName,
            $"the platform has a {kind} '{name}' already. Choose another name, or change that {kind} with design.With."
        );

    private static CompDseException ChangedAfterAddingError(string kind, string name, string example) =>
        new(
            ErrorCode.InvalidValue,
            $"{kind} '{name}' is in the platform already, so a With method has no effect on it. "
                + $"Use design.With({kind}.{example})."
        );

    /// <summary>Returns the name of a switch that this platform has, with the same check as for a host.</summary>
    private string Resolve(Switch @switch)
    {
        if (@switch.OfHost is { } host)
            return OnlySwitchOf(host);

        var addedAs = SwitchSpecs[Topology.SwitchIndex(@switch.Name)].AddedAs;
        if (IsChangedAfterAdding(@switch, addedAs, version => version.Basis, version => version.Spec.AddedAs))
            throw ChangedAfterAddingError("switch", @switch.Name, "Bandwidth, 1.Gbps");

        return @switch.Name;
    }

    private string OnlySwitchOf(Host host)
    {
        // Looking the host up refuses a name that the platform does not have.
        var knownHost = Host(host.Name);
        var switches = Topology.SwitchesOf(knownHost.Name).ToList();
        if (switches.Count == 1)
            return switches[0];

        var message =
            switches.Count == 0
                ? $"host '{host}' has no switch. Add one and link the host to it."
                : $"host '{host}' has several switches ({string.Join(", ", switches)}). Name the one you mean.";
        throw new CompDseException(ErrorCode.UnknownName, message);
    }

    /// <summary>Returns a platform with a new topology, in which each part that is not given stays as it is.</summary>
    private Platform WithTopology(
        ImmutableArray<HostSpec>? hosts = null,
        ImmutableArray<SwitchSpec>? switches = null,
        ImmutableArray<Link>? links = null,
        ImmutableArray<Trunk>? trunks = null
    )
    {
        var newHosts = hosts ?? HostSpecs;
        var newSwitches = switches ?? SwitchSpecs;
        var topology = new Topology(
            [.. newHosts.Select(spec => spec.Name)],
            [.. newSwitches.Select(spec => spec.Name)],
            links ?? Topology.Links,
            trunks ?? Topology.Trunks
        );
        return new Platform(newHosts, newSwitches, topology);
    }
}
