namespace CompDse.Traces;

/// <summary>Turns the reads and writes of a mode's byte streams into paired messages.</summary>
internal sealed class StreamPairing(TracedMode mode)
{
    private readonly List<ByteStream> _streams = !mode.Vocabulary.HasStreams
        ? []
        :
        [
            .. mode.Calls(CallClass.Send)
                .Concat(mode.Calls(CallClass.Receive))
                .Where(call => mode[call].IsOfAStream)
                .GroupBy(call => mode[call].Id)
                .Select(calls => new ByteStream(mode, [.. calls])),
        ];

    public void PairWholeCalls() => _streams.ForEach(stream => stream.PairWholeCalls());

    /// <returns>
    /// Whether there are streams. The calls then have other indices, and the other messages must be paired again.
    /// </returns>
    public bool Split()
    {
        if (_streams.Count == 0)
            return false;

        var parts = mode.Processes.ConvertAll(_ => new List<CallPart>());
        var count = 0;
        _streams.ForEach(stream => stream.Split(() => count++, part => parts[part.Of.Process].Add(part)));
        var firstEnds = new CallRef?[count];
        foreach (var (number, process) in mode.Processes.Index())
        {
            var others = process
                .Calls.Index()
                .Where(call => !call.Item.IsOfAStream)
                .Select(call => new CallPart(new(number, call.Index), call.Item, -1));
            var ordered = parts[number].Concat(others).OrderBy(part => (part.Call.Start, part.Of.Index)).ToList();
            process.Calls = [.. ordered.Select(part => part.Call with { Pairing = Pairing.None })];
            parts[number] = [];
            foreach (var (index, part) in ordered.Index().Where(part => part.Item.Message >= 0))
            {
                var own = new CallRef(number, index);
                if ((firstEnds[part.Message] ??= own) is var other && other != own)
                {
                    (mode[own].Pairing, mode[own].Partner, mode[other].Pairing, mode[other].Partner) = (
                        Pairing.Paired,
                        other,
                        Pairing.Paired,
                        own
                    );
                }
            }
        }

        return true;
    }

    /// <summary>
    /// A writer that has since heard from its reader knows that there is room. Such messages must go: two processes
    /// share one channel, where they would be taken for the replies that overtook them.
    /// </summary>
    public void DropImplied()
    {
        foreach (var process in _streams.Count == 0 ? [] : mode.Processes)
        {
            var latestFrom = new Dictionary<int, int>();
            foreach (ref var call in process.Calls.AsSpan())
            {
                if (call is not { Class: CallClass.Receive, Pairing: Pairing.Paired })
                    continue;
                if (call.Partner.Index > latestFrom.GetValueOrDefault(call.Partner.Process, -1))
                    latestFrom[call.Partner.Process] = call.Partner.Index;
                else if (call is { IsOfAStream: true, Amount: <= 0 })
                    call.Pairing = mode[call.Partner].Pairing = Pairing.None;
            }
        }
    }
}
