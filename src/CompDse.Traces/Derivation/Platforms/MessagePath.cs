using System.Net;

namespace CompDse.Traces;

/// <summary>The hosts and addresses between which messages went. An address is null where the trace has none.</summary>
internal readonly record struct MessagePath(string FromHost, IPAddress? From, string ToHost, IPAddress? To)
{
    public bool IsLocal => FromHost == ToHost;

    /// <summary>The one path of all messages within a host.</summary>
    public static MessagePath Within(string host) => new(host, null, host, null);

    /// <summary>The path of the message that a paired send sends.</summary>
    public static MessagePath Of(TracedMode mode, CallRef sendRef)
    {
        var send = mode[sendRef];
        var receive = mode[send.Partner];
        var fromHost = mode.HostOf(sendRef).Name;
        var toHost = mode.HostOf(send.Partner).Name;
        if (fromHost == toHost)
            return Within(fromHost);

        // Each side knows best how the other side is addressed, because it may itself be bound to 0.0.0.0.
        var from = HostAddress(receive.Source) ?? HostAddress(send.Source);
        var to = HostAddress(send.Target) ?? HostAddress(receive.Target);
        return new(fromHost, from, toHost, to);

        IPAddress? HostAddress(int address) =>
            mode.Vocabulary.IdentifiesAHost(address) ? mode.Vocabulary.AddressAt(address)!.Address : null;
    }
}
