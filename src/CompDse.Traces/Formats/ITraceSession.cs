namespace CompDse.Traces;

/// <summary>
/// The traces of one format that lie in a folder and below it, as those of an LTTng session do. There may be none.
/// </summary>
internal interface ITraceSession
{
    /// <summary>Finds which of the wanted parts the traces have. It reads no events.</summary>
    TraceParts FindParts(TraceParts wanted, TracePoints tracePoints);

    /// <summary>Gives the readers of the chosen parts, and reports the traces that are left unread.</summary>
    TraceReaders Open(TraceParts chosen, TracePoints tracePoints, ReadContext context);

    /// <summary>The error message for traces that give no execution records, or null if there are no traces.</summary>
    string? ExplainMissingExecution(TracePoints tracePoints);

    /// <summary>Whether the traces show that their folder is meant as a host's folder.</summary>
    bool IsOfHost(TracePoints tracePoints);

    /// <summary>
    /// Counts the events of traces that are inspected by themselves. It gives null if there are no traces.
    /// </summary>
    /// <param name="readTracePoints">Reads the user's trace points. It is called only if there are traces.</param>
    /// <param name="context">Where findings and progress go.</param>
    SurveyedSource? Survey(Func<TracePoints?> readTracePoints, ReadContext context);
}
