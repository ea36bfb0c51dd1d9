namespace CompDse.Traces;

/// <summary>
/// Pairs each receive of a mode with its send, over all hosts, and finds the messages to and from the environment.
/// </summary>
internal sealed class MessagePairing(TracedMode mode)
{
    private bool _isCausal;

    /// <param name="isCausal">
    /// Whether the clocks can be trusted, so that a receive cannot belong to a later send.
    /// </param>
    public void Pair(bool isCausal)
    {
        _isCausal = isCausal;
        var sends = ById(CallClass.Send);
        var receives = ById(CallClass.Receive);
        for (var id = 0; id < mode.Vocabulary.IdCount; id++)
        {
            var sent = sends.Calls.AsSpan(sends.First[id]..sends.First[id + 1]);
            var received = receives.Calls.AsSpan(receives.First[id]..receives.First[id + 1]);
            if (sent is [var send] && received is [var receive])
            {
                // Between hosts, a unique id is better evidence than what is left of the clocks' difference.
                if (
                    Agree(send, receive)
                    && (
                        CanPrecede(send, receive)
                        || mode.Processes[send.Process].Host != mode.Processes[receive.Process].Host
                    )
                )
                {
                    Join(send, receive, recurs: false);
                }
            }
            else if (sent.Length > 0 && received.Length > 0)
            {
                PairRecurring([.. sent], [.. received]);
            }
        }
    }

    /// <summary>
    /// A message without a counterpart is the environment's, unless its other end is traced. Then a record is missing.
    /// </summary>
    public void SettleTheRest(Findings findings)
    {
        var messages = mode.Calls(CallClass.Send).Concat(mode.Calls(CallClass.Receive));
        var traced = messages
            .Select(call => (Address: mode[call].OwnAddress, ScopeOf(mode[call].OwnAddress, call)))
            .ToHashSet();
        foreach (var open in messages.Where(IsOpen))
        {
            ref var call = ref mode[open];
            var process = mode.Processes[open.Process];
            var isLost =
                call.PeerAddress != Vocabulary.Absent
                && traced.Contains((call.PeerAddress, ScopeOf(call.PeerAddress, open)));
            call.Pairing = isLost ? Pairing.None : Pairing.Environment;
            if (!isLost && call.PeerAddress != Vocabulary.Absent)
                continue;

            var (fate, remedy) = (isLost, call.Class) switch
            {
                (true, CallClass.Send) => (
                    "was never received",
                    "It is left out, but its cycles are kept. Check that the receiver was traced to the end."
                ),
                (true, _) => (
                    "has no send",
                    "The model does not wait for it. Check that the sender was traced from the start."
                ),
                _ => (
                    "has no counterpart and no address",
                    "It is taken to be a message of the endpoint 'untraced'. Record src and dst to tell lost messages from a device's."
                ),
            };
            var cause = $"the {call.Verb} of '{mode.Vocabulary.IdText(call.Id)}' by '{process.Name}' {fate}";
            findings.Add(ErrorCode.UnpairedMessage, process.LocationOf(call), cause, remedy);
        }
    }

    // A request to a device and its reply may share an id. But one side may see another address than the other, as with
    // 0.0.0.0.
    private bool Agree(CallRef sendRef, CallRef receiveRef)
    {
        var send = mode[sendRef];
        var receive = mode[receiveRef];
        return IsSame(send.Source, receive.Source)
            || IsSame(send.Target, receive.Target)
            || IsSame(mode.Vocabulary.WithoutPort(send.Target), receive.Target)
            || (
                IsUnknown(send.Source, receive.Source)
                && IsUnknown(send.Target, receive.Target)
                && sendRef.Process != receiveRef.Process
            );

        static bool IsSame(int a, int b) => a == b && a != Vocabulary.Absent;

        static bool IsUnknown(int a, int b) => a == Vocabulary.Absent || b == Vocabulary.Absent;
    }

    // Every host has a 127.0.0.1 of its own, and its own messages without addresses.
    private TracedHost? ScopeOf(int address, CallRef call) =>
        mode.Vocabulary.IdentifiesAHost(address) ? null : mode.Processes[call.Process].Host;

    // A counting sort: the calls with id i are Calls[First[i]..First[i + 1]].
    private (CallRef[] Calls, int[] First) ById(CallClass kind)
    {
        var first = new int[mode.Vocabulary.IdCount + 2];
        var whole = mode.Vocabulary.HasStreams
            ? mode.Calls(kind).Where(call => !mode[call].IsOfAStream)
            : mode.Calls(kind);
        foreach (var call in whole)
            first[mode[call].Id + 2]++;
        for (var id = 1; id < first.Length; id++)
            first[id] += first[id - 1];

        var calls = new CallRef[first[^1]];
        foreach (var call in whole)
            (calls[first[mode[call].Id + 1]++], mode[call].Pairing) = (call, Pairing.None);
        return (calls, first);
    }

    // Those between the same two addresses first, as each channel may count its own ids; then those with less to go by.
    private void PairRecurring(List<CallRef> sends, List<CallRef> receives)
    {
        sends = sends.InOrderOf(call => mode[call].Start);
        receives = receives.InOrderOf(call => mode[call].End);
        PairInOrder(sends, receives, call => (mode[call].Source, mode[call].Target, ScopeOf(mode[call].Target, call)));
        PairInOrder(sends, receives, call => (Port(mode[call].Source), Port(mode[call].Target), null));
        PairInOrder(sends, receives, call => (0, mode[call].Target, null));
        PairInOrder(
            sends,
            receives,
            call => (0, mode.Vocabulary.WithoutPort(mode[call].Target), null),
            only: (_, receive) => Port(receive.Target) == 0
        );
        PairInOrder(
            sends,
            receives,
            _ => (0, 0, null),
            only: (send, receive) => send.Target == Vocabulary.Absent || receive.Target == Vocabulary.Absent
        );

        int Port(int address) => mode.Vocabulary.AddressAt(address)?.Port ?? -1;
    }

    private void PairInOrder(
        List<CallRef> sends,
        List<CallRef> receives,
        Func<CallRef, (int, int, TracedHost?)> key,
        Func<Call, Call, bool>? only = null
    )
    {
        var waiting = sends
            .Where(IsOpen)
            .GroupBy(key)
            .ToDictionary(group => group.Key, group => new Queue<CallRef>(group));
        foreach (var receive in receives.Where(IsOpen))
        {
            if (
                waiting.TryGetValue(key(receive), out var queue)
                && queue.TryPeek(out var send)
                && Agree(send, receive)
                && CanPrecede(send, receive)
                && only?.Invoke(mode[send], mode[receive]) != false
            )
            {
                Join(queue.Dequeue(), receive, recurs: true);
            }
        }
    }

    private bool IsOpen(CallRef call) => mode[call].Pairing == Pairing.None;

    private bool CanPrecede(CallRef send, CallRef receive) => !_isCausal || mode[send].Start <= mode[receive].End;

    private void Join(CallRef send, CallRef receive, bool recurs)
    {
        mode[send].Pairing = Pairing.Paired;
        mode[send].Partner = receive;
        mode[receive].Pairing = Pairing.Paired;
        mode[receive].Partner = send;
        mode[receive].Recurs = recurs;
    }
}
