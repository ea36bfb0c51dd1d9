using System.Net;
using System.Net.Sockets;

namespace CompDse.Traces;

/// <summary>Says whether the addresses of a send and a receive allow them to be one message.</summary>
internal sealed class MessageAddresses(TracedMode mode)
{
    /// <summary>
    /// The port of an address that is absent or is no IP address. An IP address without a port has port 0.
    /// </summary>
    public const int UnknownPort = -1;

    public int PortOf(int address) => mode.Vocabulary.AddressAt(address)?.Port ?? UnknownPort;

    /// <summary>
    /// Whether a receive can be that of a send with its id. An id alone is not enough, because a request to a device
    /// and its reply may share an id. But one matching address is enough, because one side may see another address than
    /// the other side, as with 0.0.0.0.
    /// </summary>
    public bool Agree(CallRef sendRef, CallRef receiveRef) =>
        ShareAnAddress(mode[sendRef], mode[receiveRef])
        || (HaveNothingToCompare(mode[sendRef], mode[receiveRef]) && sendRef.Process != receiveRef.Process);

    /// <summary>
    /// Whether a receive may have got a copy of a send on this route. That asks for more than <see cref="Agree"/>, as
    /// neither the sources nor the targets may contradict each other.
    /// </summary>
    public bool MayReach(CallRef sendRef, CallRef receiveRef)
    {
        ref var send = ref mode[sendRef];
        ref var receive = ref mode[receiveRef];
        if (RouteOf(sendRef).OnlyHost is { } host && host != mode.HostOf(receiveRef))
            return false;

        var namesAnEndpoint = receive.Source != Vocabulary.Absent && PortOf(receive.Source) == UnknownPort;
        if (namesAnEndpoint && receive.Source != send.Target)
            return false;

        return (ShareAnAddress(send, receive) || HaveNothingToCompare(send, receive))
            && MayBeOne(send.Source, receive.Source)
            && MayBeOne(send.Target, receive.Target);
    }

    /// <summary>A send's addresses, with its host if the message cannot leave that host.</summary>
    public (int Source, int Target, TracedHost? OnlyHost) RouteOf(CallRef sendRef)
    {
        ref var send = ref mode[sendRef];
        var isLoopback = mode.Vocabulary.AddressAt(send.Target) is { } target && IPAddress.IsLoopback(target.Address);
        return (send.Source, send.Target, isLoopback ? mode.HostOf(sendRef) : null);
    }

    /// <summary>Whether an address is for multicast, or for a broadcast to all hosts.</summary>
    public bool IsOfAGroup(int address)
    {
        if (mode.Vocabulary.AddressAt(address)?.Address is not { } ip || mode.Vocabulary.IdentifiesAHost(address))
            return false;

        return !IPAddress.IsLoopback(ip) && !ip.Equals(IPAddress.Any) && !ip.Equals(IPAddress.IPv6Any);
    }

    private static bool HaveNothingToCompare(in Call send, in Call receive)
    {
        return IsEitherAbsent(send.Source, receive.Source) && IsEitherAbsent(send.Target, receive.Target);

        static bool IsEitherAbsent(int first, int second) => first == Vocabulary.Absent || second == Vocabulary.Absent;
    }

    /// <summary>Whether an address may be the broadcast address of a subnet, whose length is not known here.</summary>
    private static bool MayBeBroadcast(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetwork && address.GetAddressBytes()[^1] == byte.MaxValue;

    private bool ShareAnAddress(in Call send, in Call receive)
    {
        return AreSame(send.Source, receive.Source)
            || AreSame(send.Target, receive.Target)
            || AreSame(mode.Vocabulary.WithoutPort(send.Target), receive.Target);

        static bool AreSame(int first, int second) => first == second && first != Vocabulary.Absent;
    }

    /// <summary>Whether the sender and the receiver may mean the same socket by their two addresses.</summary>
    private bool MayBeOne(int ofSender, int ofReceiver)
    {
        if (
            mode.Vocabulary.AddressAt(ofSender) is not { } sent
            || mode.Vocabulary.AddressAt(ofReceiver) is not { } seen
        )
            return true;
        if (sent.Port != seen.Port && sent.Port != 0 && seen.Port != 0)
            return false;

        var areOfHosts = mode.Vocabulary.IdentifiesAHost(ofSender) && mode.Vocabulary.IdentifiesAHost(ofReceiver);
        return !areOfHosts || sent.Address.Equals(seen.Address) || MayBeBroadcast(sent.Address);
    }
}
