namespace CompDse;

/// <summary>
/// A route from one host to another, as the fabric reads it. A position counts the switches along the route from 0. A
/// node is a host or a switch, with the switches numbered after the hosts.
/// </summary>
internal readonly struct SwitchedRoute(Platform platform, int sourceHost, int targetHost, RouteHop[] hops)
{
    /// <summary>The number of switches on the route.</summary>
    public int Length => hops.Length;

    /// <summary>The number of switches in the whole platform.</summary>
    public int SwitchCount => platform.SwitchSpecs.Length;

    /// <summary>The number of hosts and switches in the whole platform.</summary>
    public int NodeCount => platform.HostSpecs.Length + SwitchCount;

    /// <summary>Whether messages wait for each other at any switch on the route.</summary>
    public bool HasQueues
    {
        get
        {
            foreach (var hop in hops)
            {
                if (platform.SwitchSpecs[hop.Switch].HasQueues)
                    return true;
            }

            return false;
        }
    }

    public int SwitchIndexAt(int position) => hops[position].Switch;

    public SwitchSpec SwitchAt(int position) => platform.SwitchSpecs[hops[position].Switch];

    /// <summary>The picoseconds on the link that leaves the switch at a position.</summary>
    public long LinkDelayAfter(int position) => hops[position].LinkDelay.TotalPicoseconds;

    /// <summary>Whether a position, which may lie before or after the route, has an Ethernet switch.</summary>
    public bool IsEthernetAt(int position) =>
        position >= 0 && position < Length && SwitchAt(position).Model == DelayKind.Ethernet;

    /// <summary>The node at a position. The source host comes before the switches, and the target after them.</summary>
    public int NodeAt(int position)
    {
        if (position < 0)
            return sourceHost;
        if (position >= Length)
            return targetHost;
        return platform.HostSpecs.Length + hops[position].Switch;
    }
}
