namespace CompDse.Traces;

/// <summary>Pairs each receive of a mode with its send, over all hosts, and finds the messages to and from the environment.</summary>
internal sealed class MessagePairing(TracedMode mode)
{
    public void Pair()
    {
        var (sends, receives) = (ById(CallClass.Send), ById(CallClass.Receive));
        for (var id = 0; id < mode.Vocabulary.IdCount; id++)
        {
            var sent = sends.Calls.AsSpan(sends.First[id]..sends.First[id + 1]);
            var received = receives.Calls.AsSpan(receives.First[id]..receives.First[id + 1]);
            if (sent.Length == 1 && received.Length == 1)
            {
                if (Agree(mode[sent[0]], mode[received[0]]))
                    Join(sent[0], received[0]);
            }
            else if (sent.Length > 0 && received.Length > 0)
            {
                PairRecurring([.. sent], [.. received]);
            }
        }

        FindEnvironment();
    }

    // A request to a device and its reply may share an id. But one side may see another address than the other, as with 0.0.0.0.
    private static bool Agree(in Call send, in Call receive) =>
        (send.Source == receive.Source && send.Source != Vocabulary.Absent) || (send.Target == receive.Target && send.Target != Vocabulary.Absent)
        || ((send.Source == Vocabulary.Absent || receive.Source == Vocabulary.Absent) && (send.Target == Vocabulary.Absent || receive.Target == Vocabulary.Absent));

    // A counting sort: the calls with id i are Calls[First[i]..First[i + 1]].
    private (CallRef[] Calls, int[] First) ById(CallClass kind)
    {
        var first = new int[mode.Vocabulary.IdCount + 2];
        foreach (var call in mode.Calls(kind))
            first[mode[call].Id + 2]++;
        for (var id = 1; id < first.Length; id++)
            first[id] += first[id - 1];

        var calls = new CallRef[first[^1]];
        foreach (var call in mode.Calls(kind))
            calls[first[mode[call].Id + 1]++] = call;
        return (calls, first);
    }

    // Those between the same two addresses first, as each channel may count its own ids; then those with less to go by.
    private void PairRecurring(List<CallRef> sends, List<CallRef> receives)
    {
        (sends, receives) = (sends.InOrderOf(call => mode[call].Start), receives.InOrderOf(call => mode[call].End));
        PairInOrder(sends, receives, call => (call.Source, call.Target));
        PairInOrder(sends, receives, call => (Port(call.Source), Port(call.Target)));
        PairInOrder(sends, receives, call => (0, call.Target));
        PairInOrder(sends, receives, _ => (0, 0), only: (send, receive) => send.Target == Vocabulary.Absent || receive.Target == Vocabulary.Absent);

        int Port(int address) => mode.Vocabulary.AddressAt(address)?.Port ?? -1;
    }

    private void PairInOrder(List<CallRef> sends, List<CallRef> receives, Func<Call, (int, int)> key, Func<Call, Call, bool>? only = null)
    {
        var waiting = sends.Where(IsOpen).GroupBy(send => key(mode[send])).ToDictionary(group => group.Key, group => new Queue<CallRef>(group));
        foreach (var receive in receives.Where(IsOpen))
        {
            if (waiting.TryGetValue(key(mode[receive]), out var queue) && queue.TryPeek(out var send)
                && Agree(mode[send], mode[receive]) && only?.Invoke(mode[send], mode[receive]) != false)
            {
                Join(queue.Dequeue(), receive);
            }
        }
    }

    private bool IsOpen(CallRef call) => mode[call].Pairing == Pairing.None;

    private void Join(CallRef send, CallRef receive)
    {
        (mode[send].Pairing, mode[send].Partner) = (Pairing.Paired, receive);
        (mode[receive].Pairing, mode[receive].Partner) = (Pairing.Paired, send);
    }

    private void FindEnvironment()
    {
        var messages = mode.Calls(CallClass.Send).Concat(mode.Calls(CallClass.Receive));
        var traced = messages.Select(call => mode[call].OwnAddress).Where(address => address != Vocabulary.Absent).ToHashSet();
        foreach (var open in messages.Where(IsOpen))
        {
            ref var call = ref mode[open];
            if (traced.Contains(call.PeerAddress))
            {
                throw new CompDseException(
                    ErrorCode.UnpairedMessage,
                    $"the {call.Verb} of '{mode.Vocabulary.IdText(call.Id)}' by '{mode.Processes[open.Process].Name}' has no counterpart, although "
                    + $"{mode.Vocabulary.AddressAt(call.PeerAddress)} is traced. If a trace was cut off, copy or record it again.",
                    mode.Processes[open.Process].LocationOf(call));
            }

            call.Pairing = Pairing.Environment;
        }
    }
}
