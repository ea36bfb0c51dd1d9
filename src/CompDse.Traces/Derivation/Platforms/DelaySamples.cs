namespace CompDse.Traces;

/// <summary>
/// Collects the delays, in nanoseconds, of the messages whose departure and arrival both show in the trace.
/// </summary>
internal sealed class DelaySamples
{
    /// <summary>
    /// The samples of every path that was used. A path's list is empty if none of its messages showed its delay.
    /// </summary>
    public Dictionary<MessagePath, List<long>> ByPath { get; } = [];

    public void Add(TracedMode mode)
    {
        var modeStart = mode.Span.Start;

        // Finding a path is slow, so the samples are also kept under the numbers that decide the path.
        var byNumbers = new Dictionary<(int Sender, int Receiver, int Source, int Target), List<long>>();
        foreach (var receiveRef in mode.PairedReceives())
        {
            var sendRef = mode[receiveRef].Partner;
            var key = (sendRef.Process, receiveRef.Process, mode[receiveRef].Source, mode[sendRef].Target);
            if (!byNumbers.TryGetValue(key, out var samples))
            {
                var path = MessagePath.Of(mode, sendRef);
                ByPath.TryAdd(path, []);
                samples = ByPath[path];
                byNumbers[key] = samples;
            }

            if (MeasureDelay(mode, receiveRef, modeStart) is { } delay)
                samples.Add(delay);
        }
    }

    /// <summary>
    /// The nanoseconds that a paired receive's message took, if the trace shows both when it left and when it came.
    /// </summary>
    public static long? MeasureDelay(TracedMode mode, CallRef receiveRef, long modeStart)
    {
        ref var receive = ref mode[receiveRef];
        ref var send = ref mode[receive.Partner];

        // The time at which a stream was closed is inferred, so the end of a stream shows no delay.
        var isEndOfStream = receive is { IsOfAStream: true, Amount: <= 0 };

        // An item in memory is there at once, and the signal that wakes its taker may be that of another item.
        var isInMemory = InferredIds.IsOfQueue(mode.Vocabulary.IdText(receive.Id));
        if (receive.SharesItsWait || isEndOfStream || isInMemory)
            return null;

        var reader = mode.ProcessOf(receiveRef);
        var previousEnd = receiveRef.Index > 0 ? reader.Calls[receiveRef.Index - 1].End : modeStart;
        if (reader.WaitThatShowsArrival(previousEnd, receive, receive.Instant) is not { } blocked)
            return null;

        // Within a host the reader is woken from inside the send, a little before the message counts as having left.
        var departure = send.Instant;
        var waitedForMessage = blocked.Start <= departure && blocked.End >= send.Start;
        if (!waitedForMessage || WasInterrupted(mode.ProcessOf(receive.Partner), send, until: blocked.End))
            return null;

        return receive.Instant - departure - reader.Timeline.Ready(departure, receive.Instant);
    }

    // If a sender left its core in mid-call and came back before the reader woke, the message may have left before that
    // wait or after it. The sender's running time is then not all at the start of the call.
    private static bool WasInterrupted(TracedProcess sender, in Call send, long until)
    {
        var running = sender.Timeline.Running(send.Start, Math.Min(send.End, until));
        return sender.Timeline.Running(send.Start, send.Start + running) < running;
    }
}
