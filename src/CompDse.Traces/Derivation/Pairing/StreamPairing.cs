namespace CompDse.Traces;

/// <summary>Turns the reads and writes of a mode's byte streams into paired messages.</summary>
internal sealed class StreamPairing(TracedMode mode)
{
    private readonly List<ByteStream> _streams = FindStreams(mode);

    public bool HasStreams => _streams.Count > 0;

    /// <inheritdoc cref="ByteStream.PairWholeCalls"/>
    public void PairWholeCalls() => _streams.ForEach(stream => stream.PairWholeCalls());

    /// <summary>
    /// Replaces the streams' calls by their parts, and pairs the parts. If there are streams, the indices of all calls
    /// change, so the other messages must be paired again.
    /// </summary>
    public void Split()
    {
        if (!HasStreams)
            return;

        var parts = new CallParts(mode);
        foreach (var stream in _streams)
            stream.Split(parts);

        var firstCallOfMessage = new CallRef?[parts.MessageCount];
        for (var process = 0; process < mode.Processes.Count; process++)
        {
            var ordered = MergeWithOtherCalls(process, parts.Take(process));
            mode.Processes[process].Calls = [.. ordered.Select(part => part.Call with { Pairing = Pairing.None })];
            for (var index = 0; index < ordered.Count; index++)
            {
                var message = ordered[index].Message;
                if (message == CallParts.NoMessage)
                    continue;

                var call = new CallRef(process, index);
                if (firstCallOfMessage[message] is { } counterpart)
                    mode.Pair(call, counterpart);
                else
                    firstCallOfMessage[message] = call;
            }
        }
    }

    /// <summary>
    /// Unpairs each empty message of a stream whose receiver already has a later message from the same sender. A writer
    /// that has since heard from its reader knows that there is room. Such messages must go: two processes share one
    /// channel, where the room messages would be taken for the replies that overtook them.
    /// </summary>
    public void DropImpliedMessages()
    {
        if (!HasStreams)
            return;

        foreach (var process in mode.Processes)
        {
            var latestSendIndexBySender = new Dictionary<int, int>();
            foreach (ref var call in process.Calls.AsSpan())
            {
                if (!call.IsPairedReceive)
                    continue;

                var send = call.Partner;
                if (send.Index > latestSendIndexBySender.GetValueOrDefault(send.Process, -1))
                {
                    latestSendIndexBySender[send.Process] = send.Index;
                }
                else if (call is { IsOfAStream: true, Amount: <= 0 })
                {
                    call.Pairing = Pairing.None;
                    mode[send].Pairing = Pairing.None;
                }
            }
        }
    }

    private static List<ByteStream> FindStreams(TracedMode mode)
    {
        if (!mode.Vocabulary.HasStreams)
            return [];

        var callsByStream = mode.MessageCalls().Where(call => mode[call].IsOfAStream).GroupBy(call => mode[call].Id);
        return [.. callsByStream.Select(calls => new ByteStream(mode, [.. calls]))];
    }

    /// <summary>Puts a process's parts, and its calls that belong to no stream, in order of their starts.</summary>
    private List<CallPart> MergeWithOtherCalls(int process, List<CallPart> parts)
    {
        var otherCalls = mode.Processes[process]
            .Calls.Index()
            .Where(call => !call.Item.IsOfAStream)
            .Select(call => new CallPart(new(process, call.Index), call.Item, CallParts.NoMessage));
        return [.. parts.Concat(otherCalls).OrderBy(part => (part.Call.Start, part.Original.Index))];
    }
}
