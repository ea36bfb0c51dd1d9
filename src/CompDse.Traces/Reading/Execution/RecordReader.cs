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

internal static class RecordParts
{
    /// <summary>The part's name as a column and in a file of trace points.</summary>
    public static string Key(RecordPart part) =>
        part.ToString().ToLowerInvariant() is var key && key.Length > "duration".Length
            ? key.Insert("duration".Length, "_")
            : key;
}

/// <summary>A row of a table or an event of a tracer, seen as the parts of an execution record.</summary>
internal interface IRecordFields
{
    Location Location { get; }

    /// <summary>Empty if the source does not have the part. The text is valid until the next is asked for.</summary>
    ReadOnlySpan<char> this[RecordPart part] { get; }

    long Whole(RecordPart part);

    /// <summary>A decimal number, times a billion.</summary>
    long Seconds(RecordPart part);

    CompDseException Invalid(RecordPart part, string expected);
}

/// <summary>What the parts of an execution record mean, whichever format they come from.</summary>
internal static class RecordReader
{
    private static readonly string[] Locations = ["start", "end", "instant"];
    private static readonly string[] Classes = ["", "send", "receive", "trigger", "handler"];

    public static void Add(IRecordFields fields, long time, ExecutionThread thread, Vocabulary vocabulary)
    {
        var location = Keyword(fields, RecordPart.Location, Locations, "start or end");
        var kind = (CallClass)Keyword(fields, RecordPart.Class, Classes, "send, receive, trigger, handler or empty");
        if (kind == CallClass.Other)
            return;

        var isMessage = kind is CallClass.Send or CallClass.Receive;
        var record = new ExecutionRecord(
            time,
            Amount: isMessage ? (fields[RecordPart.Size].IsEmpty ? -1 : fields.Whole(RecordPart.Size))
                : kind == CallClass.Trigger ? Duration(fields)
                : -1,
            vocabulary.Id(
                fields[RecordPart.Id],
                likely: thread.Records is [.., var last] ? last.Id : Vocabulary.Absent
            ),
            isMessage
                ? Address(fields, RecordPart.Src, vocabulary, isPeer: kind == CallClass.Receive)
                : Vocabulary.Absent,
            isMessage ? Address(fields, RecordPart.Dst, vocabulary, isPeer: kind == CallClass.Send) : Vocabulary.Absent,
            isMessage && !fields[RecordPart.Capacity].IsEmpty ? Capacity(fields, vocabulary) : 0,
            fields.Location.Line,
            kind,
            IsEnd: Locations[location] == "end"
        );
        thread.Records.Add(record);
        if (Locations[location] == "instant")
            thread.Records.Add(record with { IsEnd = true });
    }

    private static int Keyword(IRecordFields fields, RecordPart part, string[] keywords, string expected)
    {
        var text = fields[part];
        for (var at = 0; at < keywords.Length; at++)
        {
            if (text.Equals(keywords[at], StringComparison.OrdinalIgnoreCase))
                return at;
        }

        throw fields.Invalid(part, expected);
    }

    private static long Duration(IRecordFields fields)
    {
        if (!fields[RecordPart.DurationNs].IsEmpty)
            return fields.Whole(RecordPart.DurationNs);

        for (
            var (part, divisor) = (RecordPart.Duration, 1);
            part < RecordPart.DurationNs;
            (part, divisor) = (part + 1, divisor * 1000)
        )
        {
            if (!fields[part].IsEmpty)
            {
                return fields.Seconds(part) is >= 0 and var scaled
                    ? scaled / divisor
                    : throw fields.Invalid(part, "zero or more");
            }
        }

        return -1;
    }

    private static int Capacity(IRecordFields fields, Vocabulary vocabulary)
    {
        var bytes = (int)Math.Min(fields.Whole(RecordPart.Capacity), int.MaxValue);
        vocabulary.HasStreams |= bytes > 0;
        return bytes;
    }

    private static int Address(IRecordFields fields, RecordPart part, Vocabulary vocabulary, bool isPeer) =>
        !vocabulary.TryAddress(fields[part], out var address)
            ? throw fields.Invalid(part, "an address and a port, as in 10.0.0.1:5000")
        : isPeer && address == Vocabulary.Absent ? vocabulary.Endpoint(fields[RecordPart.Endpoint])
        : address;
}
