namespace CompDse.Traces;

/// <summary>A row of a table or an event of a tracer, seen as the parts of an execution record.</summary>
internal interface IRecordFields
{
    Location Location { get; }

    /// <summary>
    /// The text of a part, which is empty if the source does not have the part. It is valid until the next part is
    /// asked for.
    /// </summary>
    ReadOnlySpan<char> this[RecordPart part] { get; }

    /// <summary>Reads a part as a whole number of zero or more.</summary>
    long ReadWhole(RecordPart part);

    /// <summary>Reads a part as decimal seconds and gives nanoseconds, which is the number times a billion.</summary>
    long ReadNanoseconds(RecordPart part);

    /// <summary>The error for a part that is not what <paramref name="expected"/> describes.</summary>
    CompDseException Invalid(RecordPart part, string expected);
}
