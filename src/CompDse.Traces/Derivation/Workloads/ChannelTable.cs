namespace CompDse.Traces;

/// <summary>Numbers the channels of one mode in the order of their first use.</summary>
internal sealed class ChannelTable(TracedMode mode, List<TracedChannel> channels)
{
    /// <summary>The endpoint of messages that have neither a counterpart nor an address.</summary>
    private const string UnknownEndpoint = "untraced";

    /// <summary>
    /// The channels by their ends. An end is a process's index, or the complement of an endpoint's address, which is
    /// negative.
    /// </summary>
    private readonly Dictionary<(int Source, int Target), int> _indexByEnds = [];

    /// <summary>
    /// Finds the channel of a process's send or receive, and adds the channel to the list if it is new.
    /// </summary>
    public int FindOrAdd(int process, in Call call)
    {
        var peer = call.Pairing == Pairing.Paired ? call.Partner.Process : ~call.PeerAddress;
        var ends = call.Class == CallClass.Send ? (Source: process, Target: peer) : (Source: peer, Target: process);
        if (_indexByEnds.TryGetValue(ends, out var index))
            return index;

        index = channels.Count;
        channels.Add(new(PeerAt(ends.Source), PeerAt(ends.Target), PathOf(call)));
        _indexByEnds[ends] = index;
        return index;
    }

    public void AddMessageTime(int channel, long picoseconds) => channels[channel].Times.Add(picoseconds);

    private TracedPeer PeerAt(int end)
    {
        if (end < 0)
            return new(mode.Vocabulary.NameAt(~end) ?? UnknownEndpoint, Host: null);
        return new(mode.Processes[end].Name, mode.Processes[end].Host.Name);
    }

    private MessagePath? PathOf(in Call call)
    {
        if (call.Pairing != Pairing.Paired)
            return null;

        // A call does not hold a reference to itself, but its partner does.
        var send = call.Class == CallClass.Send ? mode[call.Partner].Partner : call.Partner;
        return MessagePath.Of(mode, send);
    }
}
