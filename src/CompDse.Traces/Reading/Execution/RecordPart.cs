namespace CompDse.Traces;

/// <summary>The parts of an execution record, other than its time.</summary>
internal enum RecordPart
{
    Process,
    Thread,
    Location,
    Class,
    Id,
    Size,
    Duration,
    DurationMs,
    DurationUs,
    DurationNs,
    Src,
    Dst,
    Capacity,
    Endpoint,
}

/// <summary>The names that users write for the parts of a record.</summary>
internal static class RecordParts
{
    /// <summary>The part's name as a column and in a file of trace points.</summary>
    public static string Key(RecordPart part) =>
        part switch
        {
            RecordPart.DurationMs => "duration_ms",
            RecordPart.DurationUs => "duration_us",
            RecordPart.DurationNs => "duration_ns",
            _ => part.ToString().ToLowerInvariant(),
        };
}
