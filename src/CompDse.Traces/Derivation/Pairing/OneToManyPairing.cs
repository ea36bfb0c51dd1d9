namespace CompDse.Traces;

/// <summary>
/// Finds the sends of one id that several processes received, and makes each such send the partner of all its receives.
/// <see cref="SendCopies"/> later gives each receive a send of its own.
/// </summary>
/// <param name="mode">The mode whose calls are paired.</param>
/// <param name="trustsClocks">Whether the clocks are aligned, so that times on two hosts can be compared.</param>
internal sealed class OneToManyPairing(TracedMode mode, bool trustsClocks)
{
    /// <summary>
    /// Workers that share a queue may receive a few more messages than the trace shows sends, as some were sent before
    /// it began. More than one extra receive for this many sends shows that the messages are copied.
    /// </summary>
    private const int SendsPerExtraReceive = 4;

    private readonly MessageAddresses _addresses = new(mode);

    /// <param name="sends">The sends of one id, in order of their starts.</param>
    /// <param name="receives">The receives of that id, in order of their ends.</param>
    /// <returns>The sends that were for several receivers, including those that none of them got.</returns>
    public List<CallRef> Pair(List<CallRef> sends, List<CallRef> receives)
    {
        var copied = new List<CallRef>();
        if (!HaveSeveralProcesses(receives))
            return copied;

        // The index by port keeps the work linear where thousands of connections use one id.
        var receivesBySourcePort = receives.ToLookup(receive => _addresses.PortOf(mode[receive].Source));
        foreach (var group in sends.GroupBy(_addresses.RouteOf))
        {
            var first = group.First();
            var port = _addresses.PortOf(mode[first].Source);
            var candidates = port <= 0 ? receives : FromPortOrUnknown(port);
            var reached = candidates
                .Where(receive => IsUnpaired(receive) && _addresses.MayReach(first, receive))
                .ToList();
            List<CallRef> sendsOfRoute = [.. group];
            if (!AreCopied(sendsOfRoute, reached))
                continue;

            copied.AddRange(sendsOfRoute);
            foreach (var receivesOfProcess in reached.GroupBy(receive => receive.Process))
                PairOneReceiver(sendsOfRoute, [.. receivesOfProcess]);
        }

        return copied;

        IEnumerable<CallRef> FromPortOrUnknown(int port) =>
            receivesBySourcePort[port]
                .Concat(receivesBySourcePort[0])
                .Concat(receivesBySourcePort[MessageAddresses.UnknownPort])
                .OrderBy(receive => mode[receive].End);
    }

    private static bool HaveSeveralProcesses(List<CallRef> calls) =>
        calls.Exists(call => call.Process != calls[0].Process);

    private static int MostOfOneProcess(List<CallRef> calls) =>
        calls.CountBy(call => call.Process).Max(count => count.Value);

    private bool IsUnpaired(CallRef call) => mode[call].Pairing == Pairing.None;

    /// <summary>
    /// Whether the sends were copied to their receivers. If not, the id is only used again for other messages.
    /// </summary>
    private bool AreCopied(List<CallRef> sends, List<CallRef> receives)
    {
        // A receive from before the first send belongs to a send that the trace lacks.
        var later = receives.FindAll(receive => CanPrecede(sends[0], receive));
        if (!HaveSeveralProcesses(later))
            return false;
        if (_addresses.IsOfAGroup(mode[sends[0]].Target))
            return true;

        var extraReceives = later.Count - sends.Count;
        var hasReceiverOfAll = MostOfOneProcess(later) >= MostOfOneProcess(sends);
        return extraReceives > 0 && (hasReceiverOfAll || extraReceives * SendsPerExtraReceive > sends.Count);
    }

    // A receiver may have missed messages, so its receives are paired from the last one back. Each gets the newest send
    // that came before it, and before the send of the next receive.
    private void PairOneReceiver(List<CallRef> allSends, List<CallRef> receives)
    {
        var sends = SendsFor(receives, allSends);
        var getsAll = sends.Count == receives.Count;
        var next = sends.Count - 1;
        foreach (var receive in Enumerable.Reverse(receives))
        {
            while (next >= 0 && !Fits(sends[next], receive))
                next--;
            if (next < 0)
                return;

            mode.Pair(sends[next], receive);
            mode[receive].Recurs = true;
            next--;
        }

        // A receiver of all messages needs no clock, and its pairs can then align the clocks.
        bool Fits(CallRef send, CallRef receive) => getsAll ? CanPrecede(send, receive) : IsEarlier(send, receive);
    }

    /// <summary>The sends that a receiver may have got. Those of its own host are enough if they are as many.</summary>
    private List<CallRef> SendsFor(List<CallRef> receives, List<CallRef> allSends)
    {
        var receive = receives[0];
        var sends = allSends.FindAll(send => _addresses.Agree(send, receive));
        var local = sends.FindAll(send => mode.HostOf(send) == mode.HostOf(receive) && IsEarlier(send, receives[^1]));
        return local.Count >= receives.Count ? local : sends;
    }

    private bool CanPrecede(CallRef send, CallRef receive)
    {
        var areComparable = trustsClocks || mode.HostOf(send) == mode.HostOf(receive);
        return !areComparable || IsEarlier(send, receive);
    }

    private bool IsEarlier(CallRef send, CallRef receive) => mode[send].Start <= mode[receive].End;
}
