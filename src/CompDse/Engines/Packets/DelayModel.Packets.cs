namespace CompDse;

public abstract partial class DelayModel
{
    /// <summary>Messages go as frames over a topology of store-and-forward Ethernet.</summary>
    /// <param name="network">The topology, whose nodes and edges have the bandwidths and delays.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">The part of the MTU that higher layers take, such as 28 bytes for UDP over IPv4.</param>
    public static DelayModel Ethernet(Network network, DataSize? mtu = null, DataSize header = default) =>
        new PacketModel(network, Framing.Ethernet(mtu, header));
}
