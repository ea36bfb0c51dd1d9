namespace CompDse.Traces;

/// <summary>
/// A message within a host that woke its reader. A turn is given by its index among the process's intervals.
/// </summary>
/// <param name="Send">The call that wrote the message.</param>
/// <param name="WriterTurn">The turn in which it was written.</param>
/// <param name="Reader">The index of the process that it woke.</param>
/// <param name="ReaderTurn">The turn that the reader then got.</param>
internal sealed record MessageWakeUp(CallRef Send, int WriterTurn, int Reader, int ReaderTurn)
{
    /// <summary>Whether the reader had last run on the writer's core.</summary>
    public bool SharedACore { get; private init; }

    /// <summary>Whether the reader at once got another core than the writer's.</summary>
    public bool IsRemote { get; private init; }

    /// <summary>Finds the wake-ups of a host, unless its processes had only one core.</summary>
    public static List<MessageWakeUp> AllOf(TracedMode mode, TracedHost host)
    {
        // A command that confines itself to one core may have begun on another.
        if (host.UsedCores.Count < 2 || host.Settings.Cores == 1)
            return [];

        var modeStart = mode.Span.Start;
        var turns = mode.Processes.ConvertAll(process => process.Host == host ? new ProcessTurns(process) : null);
        var wakeUps = mode.PairedReceives().Select(receive => Of(mode, receive, turns, modeStart));

        // A turn has one wake-up, however many messages its first read takes.
        return [.. wakeUps.OfType<MessageWakeUp>().DistinctBy(wakeUp => (wakeUp.Reader, wakeUp.ReaderTurn))];
    }

    private static MessageWakeUp? Of(TracedMode mode, CallRef receiveRef, List<ProcessTurns?> turns, long modeStart)
    {
        var sendRef = mode[receiveRef].Partner;
        if (turns[sendRef.Process] is not { } writerTurns || turns[receiveRef.Process] is not { } readerTurns)
            return null;

        var reader = mode.ProcessOf(receiveRef);
        var writer = mode.ProcessOf(sendRef);
        var previousEnd = receiveRef.Index > 0 ? reader.Calls[receiveRef.Index - 1].End : modeStart;
        if (reader == writer || reader.Timeline.LastBlocked(previousEnd, mode[receiveRef].End) is not { } blocked)
            return null;

        ref var send = ref mode[sendRef];
        var wokenAt = blocked.End;
        if (wokenAt < send.Start || wokenAt > send.End + Overheads.Promptly)
            return null;
        if (writerTurns.LastBy(Math.Min(wokenAt, send.End)) is not { } writerTurn)
            return null;
        if (readerTurns.FirstFrom(wokenAt) is not { } readerTurn)
            return null;

        // Without a time in the run queue, the trace shows when the reader got a core but not when it was woken.
        var turn = reader.Intervals[readerTurn];
        if (turn.Start == wokenAt)
            return null;

        var writerCore = writer.Intervals[writerTurn].Core;
        return new(sendRef, writerTurn, receiveRef.Process, readerTurn)
        {
            SharedACore = readerTurns.LastBy(wokenAt - 1) is { } last && reader.Intervals[last].Core == writerCore,
            IsRemote = turn.Core != writerCore && turn.Start <= wokenAt + Overheads.Promptly,
        };
    }
}
