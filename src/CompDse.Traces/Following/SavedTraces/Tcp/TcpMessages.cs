using System.Net;

namespace CompDse.Traces.Following;

/// <summary>
/// Turns the TCP segments of all hosts into messages. The two ends of a connection are found by their sequence numbers,
/// which need neither one clock nor the same addresses.
/// </summary>
internal sealed class TcpMessages
{
    private static readonly AddressPair UnknownAddresses = new(new(IPAddress.Any, 0), new(IPAddress.Any, 0));

    private readonly List<TcpEnd> _ends;
    private readonly Dictionary<string, ExternalPeer> _peersByAddress = [];

    /// <summary>The sends, which are added last so that a reply follows a receive of the same instant.</summary>
    private readonly List<PendingSend> _sends = [];

    private long _messages;

    private TcpMessages(List<KernelHost> hosts) =>
        _ends = [
            .. hosts.SelectMany(host => host.Traffic.Connections, (host, connection) => new TcpEnd(host, connection)),
        ];

    private bool ConnectsHosts { get; set; }

    /// <summary>Adds the messages to the calls of the chosen threads.</summary>
    /// <returns>Whether any message goes from one host to another.</returns>
    public static bool AddTo(List<KernelHost> hosts)
    {
        var messages = new TcpMessages(hosts);
        messages.AddOpeningsAndCloses();
        messages.AddBytes();
        foreach (var send in messages._sends)
            send.End.AddSend(send.Run, send.Link, send.Bytes);
        return messages.ConnectsHosts;
    }

    private static TcpRun WithoutBytes(TcpSegment segment) =>
        new(segment.Start, segment.Start, segment.Time, segment.Evidence?.Key);

    // A connection is accepted when the client's next segment arrives, which an interrupt has sent.
    private void AddOpeningsAndCloses()
    {
        var awaited = new Dictionary<(uint Sequence, bool Closes), EndSegment>();
        foreach (var arrival in AllSegments(connection => connection.Incoming))
        {
            if (arrival.Segment is { Bytes: 0, Opens: false, Evidence: not null } segment)
                awaited.TryAdd((segment.Header.Sequence, segment.Closes), arrival);
        }

        foreach (var (sender, segment) in AllSegments(connection => connection.Outgoing))
        {
            var sequence = segment.Opens ? unchecked(segment.Header.Sequence + 1) : segment.Header.Sequence;
            if ((segment.IsRequest || segment.Closes) && awaited.Remove((sequence, segment.Closes), out var arrival))
                AddMessage(sender, WithoutBytes(segment), arrival.End, WithoutBytes(arrival.Segment), bytes: 0);
        }
    }

    private void AddBytes()
    {
        var departures = new Dictionary<(uint Sequence, uint Acknowledged), EndSegment>();
        foreach (var departure in AllSegments(connection => connection.Outgoing))
            departures.TryAdd(Numbers(departure.Segment), departure);

        var unmatchedSenders = _ends.ToHashSet();
        foreach (var receiver in _ends.Where(end => end.Received.Count > 0))
        {
            var known = receiver.Connection.Incoming.Find(segment => departures.ContainsKey(Numbers(segment)));
            if (
                known is not null
                && departures[Numbers(known)] is { } departure
                && unmatchedSenders.Remove(departure.End)
            )
                PairRuns(departure.End, receiver, shift: departure.Segment.Offset - known.Offset);
            else
                receiver.Received.ForEach(run => AddExternalReceive(receiver, run, run.To - run.From));
        }

        foreach (var sender in _ends.Where(unmatchedSenders.Contains))
            sender.Sent.ForEach(run => AddExternalSend(sender, run, run.To - run.From));

        static (uint, uint) Numbers(TcpSegment segment) => (segment.Header.Sequence, segment.Header.Acknowledged);
    }

    private IEnumerable<EndSegment> AllSegments(Func<TcpConnection, List<TcpSegment>> direction) =>
        _ends.SelectMany(end => direction(end.Connection), (end, segment) => new EndSegment(end, segment));

    /// <summary>
    /// Makes a message of the bytes that each two runs share, as network cards cut and join segments. The bytes that
    /// only one of the traces shows are left out.
    /// </summary>
    /// <param name="sender">The end that sent the bytes.</param>
    /// <param name="receiver">The end that received them.</param>
    /// <param name="shift">What turns an offset of the receiver into that of the sender.</param>
    private void PairRuns(TcpEnd sender, TcpEnd receiver, long shift)
    {
        var sentRuns = new Queue<TcpRun>(sender.Sent);
        var receivedRuns = new Queue<TcpRun>(receiver.Received);
        while (sentRuns.TryPeek(out var sent) && receivedRuns.TryPeek(out var received))
        {
            var end = Math.Min(sent.To, received.To + shift);
            var bytes = end - Math.Max(sent.From, received.From + shift);
            if (bytes > 0 && !AddMessage(sender, sent, receiver, received, bytes))
            {
                AddExternalSend(sender, sent, bytes);
                AddExternalReceive(receiver, received, bytes);
            }

            (end == sent.To ? sentRuns : receivedRuns).Dequeue();
        }
    }

    /// <returns>Whether the threads at both ends are chosen. Otherwise nothing is added.</returns>
    private bool AddMessage(TcpEnd sender, TcpRun sent, TcpEnd receiver, TcpRun received, long bytes)
    {
        if (sender.WriterOf(sent) is not { } writer || receiver.ReaderOf(received) is not { } reader)
            return false;
        if (writer == reader)
            return true;

        _messages++;
        var addresses = sender.Connection.Addresses ?? receiver.Connection.Addresses?.Reversed ?? UnknownAddresses;
        var link = new Link(Link.Tcp) { Addresses = addresses, CommonId = $"segment {_messages}" };
        _sends.Add(new(sender, sent, link, bytes));
        receiver.AddReceive(received, link, bytes, sender.WasHeldBack(sent));
        ConnectsHosts |= sender.Host != receiver.Host;
        return true;
    }

    private void AddExternalSend(TcpEnd sender, TcpRun run, long bytes)
    {
        if (sender.WriterOf(run) is not null)
            _sends.Add(new(sender, run, new(Link.Tcp) { Sent = bytes, Reader = PeerOf(sender) }, bytes));
    }

    private void AddExternalReceive(TcpEnd receiver, TcpRun run, long bytes)
    {
        if (receiver.ReaderOf(run) is not null)
            receiver.AddReceive(run, new(Link.Tcp) { Received = bytes, Writer = PeerOf(receiver) }, bytes);
    }

    private ExternalPeer PeerOf(TcpEnd end)
    {
        var name = end.Connection.Addresses?.To.ToString() ?? $"socket@{end.Host.Name}";
        _peersByAddress.TryAdd(name, new(name));
        return _peersByAddress[name];
    }

    private readonly record struct EndSegment(TcpEnd End, TcpSegment Segment);

    private readonly record struct PendingSend(TcpEnd End, TcpRun Run, Link Link, long Bytes);
}
