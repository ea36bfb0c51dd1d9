namespace CompDse.Traces;

/// <summary>Pairs each receive of a whole message with its send, over all hosts of a mode.</summary>
/// <param name="mode">The mode whose calls are paired.</param>
/// <param name="trustsClocks">Whether the clocks are aligned, so that a receive cannot belong to a later send.</param>
internal sealed class MessagePairing(TracedMode mode, bool trustsClocks)
{
    private readonly MessageAddresses _addresses = new(mode);
    private readonly OneToManyPairing _oneToMany = new(mode, trustsClocks);

    /// <summary>Pairs the messages anew. Earlier pairs of whole messages are forgotten.</summary>
    public void Pair()
    {
        var sendsById = UnpairAndGroupById(CallClass.Send);
        var receivesById = UnpairAndGroupById(CallClass.Receive);
        for (var id = 0; id < mode.Vocabulary.IdCount; id++)
        {
            var sends = sendsById[id];
            var receives = receivesById[id];
            if (sends is [var send] && receives is [var receive])
                PairUnique(send, receive);
            else if (sends.Length > 0 && receives.Length > 0)
                PairRecurring([.. sends], [.. receives]);
        }
    }

    // This is a counting sort, because a trace may have millions of ids.
    private CallsById UnpairAndGroupById(CallClass kind)
    {
        var wholeMessages = mode.Calls(kind);
        if (mode.Vocabulary.HasStreams)
            wholeMessages = wholeMessages.Where(call => !mode[call].IsOfAStream);

        // The counts are stored two places up, so that after the summing, starts[id + 1] is where the id's calls begin.
        var starts = new int[mode.Vocabulary.IdCount + 2];
        foreach (var call in wholeMessages)
            starts[mode[call].Id + 2]++;
        for (var index = 1; index < starts.Length; index++)
            starts[index] += starts[index - 1];

        // Placing the calls advances starts[id + 1] to where the id's calls end, which is where those of the next id
        // begin.
        var calls = new CallRef[starts[^1]];
        foreach (var call in wholeMessages)
        {
            ref var freeSlot = ref starts[mode[call].Id + 1];
            calls[freeSlot] = call;
            freeSlot++;
            mode[call].Pairing = Pairing.None;
        }

        return new(calls, starts);
    }

    private void PairUnique(CallRef send, CallRef receive)
    {
        if (!_addresses.Agree(send, receive))
            return;

        // Between hosts, a unique id is better evidence than what is left of the clocks' difference.
        if (CanPrecede(send, receive) || mode.HostOf(send) != mode.HostOf(receive))
            Join(send, receive, recurs: false);
    }

    // Each channel may count its own ids, so calls between the same two addresses are paired first. Each further round
    // compares less of the addresses.
    private void PairRecurring(List<CallRef> sends, List<CallRef> receives)
    {
        sends = sends.InOrderOf(call => mode[call].Start);
        receives = receives.InOrderOf(call => mode[call].End);

        var copiedSends = _oneToMany.Pair(sends, receives);
        if (copiedSends.Count > 0)
            sends = [.. sends.Except(copiedSends)];

        PairInOrder(sends, receives, BothAddresses);
        PairInOrder(sends, receives, BothPorts);
        PairInOrder(sends, receives, TargetAddress);
        PairInOrder(sends, receives, TargetWithoutPort, onlyIf: (_, receive) => PortOf(receive.Target) == 0);
        PairInOrder(sends, receives, keyOf: _ => default, onlyIf: EitherLacksTarget);
    }

    private ChannelKey BothAddresses(CallRef call) =>
        new(mode[call].Source, mode[call].Target, mode.ScopeOf(mode[call].Target, call));

    private ChannelKey BothPorts(CallRef call) => new(PortOf(mode[call].Source), PortOf(mode[call].Target));

    private ChannelKey TargetAddress(CallRef call) => new(Target: mode[call].Target);

    private ChannelKey TargetWithoutPort(CallRef call) => new(Target: mode.Vocabulary.WithoutPort(mode[call].Target));

    private static bool EitherLacksTarget(Call send, Call receive) =>
        send.Target == Vocabulary.Absent || receive.Target == Vocabulary.Absent;

    private int PortOf(int address) => _addresses.PortOf(address);

    /// <summary>Pairs each unpaired receive with the oldest unpaired send of the same key, if that send fits.</summary>
    private void PairInOrder(
        List<CallRef> sends,
        List<CallRef> receives,
        Func<CallRef, ChannelKey> keyOf,
        Func<Call, Call, bool>? onlyIf = null
    )
    {
        var sendsByKey = sends.Where(IsUnpaired).GroupBy(keyOf);
        var queues = sendsByKey.ToDictionary(group => group.Key, group => new Queue<CallRef>(group));
        foreach (var receive in receives.Where(IsUnpaired))
        {
            if (!queues.TryGetValue(keyOf(receive), out var queue) || !queue.TryPeek(out var send))
                continue;

            var fits = _addresses.Agree(send, receive) && CanPrecede(send, receive);
            if (fits && (onlyIf is null || onlyIf(mode[send], mode[receive])))
                Join(queue.Dequeue(), receive, recurs: true);
        }
    }

    private bool IsUnpaired(CallRef call) => mode[call].Pairing == Pairing.None;

    private bool CanPrecede(CallRef send, CallRef receive) => !trustsClocks || mode[send].Start <= mode[receive].End;

    private void Join(CallRef send, CallRef receive, bool recurs)
    {
        mode.Pair(send, receive);
        mode[receive].Recurs = recurs;
    }

    /// <summary>
    /// What a send and a receive must have in common in one round of pairing. A round leaves out the parts that it
    /// ignores.
    /// </summary>
    private readonly record struct ChannelKey(int Source = 0, int Target = 0, TracedHost? Scope = null);

    /// <summary>Calls that are sorted by their ids, with the index at which the calls of each id begin.</summary>
    private readonly struct CallsById(CallRef[] calls, int[] starts)
    {
        public ReadOnlySpan<CallRef> this[int id] => calls.AsSpan(starts[id]..starts[id + 1]);
    }
}
