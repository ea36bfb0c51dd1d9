using System.Net;

namespace CompDse.Traces;

/// <summary>The switches to which the sender and the receiver of a path are linked.</summary>
internal readonly record struct SwitchPair(string From, string To)
{
    /// <summary>The same two switches in order of their names, so that both directions are equal.</summary>
    public SwitchPair Unordered => string.CompareOrdinal(From, To) <= 0 ? this : new(To, From);
}

/// <summary>
/// The addresses that the hosts declare or are seen to use, and the subnets of those addresses. Each subnet becomes a
/// switch of the same name.
/// </summary>
/// <param name="hosts">Every host of every mode. The list grows as modes are read.</param>
internal sealed class HostAddresses(IReadOnlyList<TracedHost> hosts)
{
    /// <summary>The switch between hosts whose messages have no addresses, and which share no subnet.</summary>
    private const string DefaultSwitch = "network";

    private readonly HashSet<(string Host, IPAddress Address)> _seen = [];

    /// <summary>Notes the addresses that a process's own records give for it.</summary>
    public void AddUsedBy(TracedProcess process, Vocabulary vocabulary)
    {
        var ownAddresses = process.Calls.Where(call => call.IsMessage).Select(call => call.OwnAddress);
        foreach (var number in ownAddresses.Distinct())
        {
            if (vocabulary.AddressAt(number)?.Address is { } address && InterfaceAddress.IdentifiesAHost(address))
                _seen.Add((process.Host.Name, address));
        }
    }

    /// <summary>Notes the addresses at the two ends of a path, if both are known.</summary>
    public void AddEndsOf(MessagePath path)
    {
        if (path is not { From: { } from, To: { } to })
            return;

        _seen.Add((path.FromHost, from));
        _seen.Add((path.ToHost, to));
    }

    public IEnumerable<InterfaceAddress> Of(string host)
    {
        var seen = _seen.Where(entry => entry.Host == host).Select(entry => WithPrefix(host, entry.Address));
        return DeclaredBy(host).Union(seen);
    }

    public IEnumerable<string> SubnetsOf(string host) => Of(host).Select(address => address.Subnet);

    public SwitchPair SwitchesOf(MessagePath path)
    {
        if (path is { From: { } from, To: { } to })
            return new(WithPrefix(path.FromHost, from).Subnet, WithPrefix(path.ToHost, to).Subnet);

        var sharedSubnets = SubnetsOf(path.FromHost).Intersect(SubnetsOf(path.ToHost));
        var name = sharedSubnets.Min(StringComparer.Ordinal) ?? DefaultSwitch;
        return new(name, name);
    }

    private IEnumerable<InterfaceAddress> DeclaredBy(string host) =>
        hosts.Where(traced => traced.Name == host).SelectMany(traced => traced.Settings.Addresses);

    // A subnet that one host declares holds for the other hosts in it too, but a host's own declaration comes first.
    private InterfaceAddress WithPrefix(string host, IPAddress address)
    {
        var declaredByAnyHost = hosts.SelectMany(traced => traced.Settings.Addresses);
        foreach (var declared in DeclaredBy(host).Concat(declaredByAnyHost))
        {
            if (declared.Address.AddressFamily != address.AddressFamily)
                continue;

            var candidate = declared with { Address = address };
            if (candidate.Subnet == declared.Subnet)
                return candidate;
        }

        return InterfaceAddress.WithUsualPrefix(address);
    }
}
