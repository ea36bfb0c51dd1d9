using System.Net;

namespace CompDse.Traces;

/// <summary>The hosts and addresses between which messages went. An address is null where the trace has none.</summary>
internal readonly record struct MessagePath(string FromHost, IPAddress? From, string ToHost, IPAddress? To)
{
    public bool IsLocal => FromHost == ToHost;
}

/// <summary>How long messages took, in nanoseconds, counting only those that show it.</summary>
internal sealed class DelaySamples
{
    /// <summary>Has an entry for every path that was used, even if none of its messages showed its delay.</summary>
    public Dictionary<MessagePath, List<long>> ByPath { get; } = [];

    public static MessagePath PathOf(TracedMode mode, CallRef sendRef)
    {
        var send = mode[sendRef];
        var receive = mode[send.Partner];
        var from = mode.Processes[sendRef.Process].Host.Name;
        var to = mode.Processes[send.Partner.Process].Host.Name;

        // Each side knows best how the other is addressed; it may itself be bound to 0.0.0.0.
        return from == to
            ? new(from, null, to, null)
            : new(from, Known(receive.Source) ?? Known(send.Source), to, Known(send.Target) ?? Known(receive.Target));

        IPAddress? Known(int address) =>
            mode.Vocabulary.IdentifiesAHost(address) ? mode.Vocabulary.AddressAt(address)!.Address : null;
    }

    /// <summary>The mean without the lowest and the highest tenth, in picoseconds; 0 if there are no samples.</summary>
    public static long TrimmedMean(IEnumerable<long> nanoseconds)
    {
        var sorted = nanoseconds.ToArray();
        Array.Sort(sorted);
        var kept = sorted[(sorted.Length / 10)..^(sorted.Length / 10)];
        return kept.Length == 0
            ? 0
            : Math.Max(0, UnitScale.Time.Scale(kept.Sum(sample => (decimal)sample) / kept.Length, 1000));
    }

    public void Add(TracedMode mode)
    {
        var start = mode.Span.Start;
        var byAddresses = new Dictionary<(int, int, int, int), List<long>>();
        foreach (var receiveRef in mode.Calls(CallClass.Receive).Where(call => mode[call].Pairing == Pairing.Paired))
        {
            var receive = mode[receiveRef];
            var send = mode[receive.Partner];
            var key = (receive.Partner.Process, receiveRef.Process, receive.Source, send.Target);
            if (!byAddresses.TryGetValue(key, out var samples))
            {
                var path = PathOf(mode, receive.Partner);
                ByPath.TryAdd(path, []);
                samples = byAddresses[key] = ByPath[path];
            }

            if (Shown(mode, receiveRef, start) is { } delay)
                samples.Add(delay);
        }
    }

    /// <summary>
    /// The nanoseconds that a paired receive's message took, if the trace shows both when it left and when it came.
    /// </summary>
    public static long? Shown(TracedMode mode, CallRef receiveRef, long modeStart)
    {
        ref var receive = ref mode[receiveRef];
        ref var send = ref mode[receive.Partner];

        // The time at which a stream was closed is inferred.
        if (receive is { SharesItsWait: true } or { IsOfAStream: true, Amount: <= 0 })
            return null;

        var reader = mode.Processes[receiveRef.Process];
        var previousEnd = receiveRef.Index > 0 ? reader.Calls[receiveRef.Index - 1].End : modeStart;
        if (reader.WaitThatTimes(previousEnd, receive, receive.Instant) is not { } blocked)
            return null;

        // Within a host the reader is woken from inside the send, a little before the message counts as having left.
        var departure = send.Instant;
        var waitedForIt = blocked.Start <= departure && blocked.End >= send.Start;
        if (!waitedForIt || WasInterrupted(mode.Processes[receive.Partner.Process], send, until: blocked.End))
            return null;

        return receive.Instant - departure - reader.Timeline.Ready(departure, receive.Instant);
    }

    // If a sender left its core in mid-call and came back before the reader woke, the message may have left before that
    // wait or after it.
    private static bool WasInterrupted(TracedProcess sender, in Call send, long until)
    {
        var running = sender.Timeline.Running(send.Start, Math.Min(send.End, until));
        return sender.Timeline.Running(send.Start, send.Start + running) < running;
    }
}
