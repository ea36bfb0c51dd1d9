namespace CompDse.Traces;

/// <summary>What the parts of an execution record mean, whichever format they come from.</summary>
internal static class RecordReader
{
    /// <summary>The keywords of the part <c>location</c>, in the order of <see cref="CallEdge"/>.</summary>
    private static readonly string[] EdgeKeywords = ["start", "end", "instant"];

    /// <summary>The keywords of the part <c>class</c>, in the order of <see cref="CallClass"/>.</summary>
    private static readonly string[] ClassKeywords =
    [
        "",
        "send",
        "receive",
        "trigger",
        "handler",
        "periodic",
        "periodic-handler",
    ];

    /// <summary>Where in its call a record was made. An instant is both the start and the end.</summary>
    private enum CallEdge
    {
        Start,
        End,
        Instant,
    }

    /// <summary>Adds the record that the fields describe to its thread.</summary>
    public static void Add(IRecordFields fields, long time, ExecutionThread thread, Vocabulary vocabulary)
    {
        var edge = (CallEdge)ReadKeyword(fields, RecordPart.Location, EdgeKeywords, "start or end");
        var kind = (CallClass)ReadKeyword(
            fields,
            RecordPart.Class,
            ClassKeywords,
            "send, receive, trigger, handler, periodic, periodic-handler or empty"
        );
        if (kind == CallClass.Other)
            return;

        var amount = ReadAmount(fields, kind);
        var previousId = thread.Records is [.., var previous] ? previous.Id : Vocabulary.Absent;
        var id = vocabulary.NumberId(fields[RecordPart.Id], likely: previousId);

        var source = Vocabulary.Absent;
        var target = Vocabulary.Absent;
        var capacity = 0;
        if (kind is CallClass.Send or CallClass.Receive)
        {
            source = ReadAddress(fields, RecordPart.Src, vocabulary, isOfPeer: kind == CallClass.Receive);
            target = ReadAddress(fields, RecordPart.Dst, vocabulary, isOfPeer: kind == CallClass.Send);
            capacity = ReadCapacity(fields, vocabulary);
        }

        var line = fields.Location.Line;
        var record = new ExecutionRecord(time, amount, id, source, target, capacity, line, kind, edge == CallEdge.End);
        thread.Records.Add(record);
        if (edge == CallEdge.Instant)
            thread.Records.Add(record with { IsEnd = true });
    }

    /// <returns>The position of the part's text among the keywords.</returns>
    private static int ReadKeyword(IRecordFields fields, RecordPart part, string[] keywords, string expected)
    {
        var text = fields[part];
        for (var index = 0; index < keywords.Length; index++)
        {
            if (text.Equals(keywords[index], StringComparison.OrdinalIgnoreCase))
                return index;
        }

        throw fields.Invalid(part, expected);
    }

    private static long ReadAmount(IRecordFields fields, CallClass kind)
    {
        if (kind is CallClass.Trigger or CallClass.PeriodicTrigger or CallClass.PeriodicHandler)
            return ReadDuration(fields);

        var hasSize = kind is CallClass.Send or CallClass.Receive && !fields[RecordPart.Size].IsEmpty;
        return hasSize ? fields.ReadWhole(RecordPart.Size) : ExecutionRecord.NoAmount;
    }

    /// <summary>Reads a timer's nanoseconds from the first part that gives a duration.</summary>
    private static long ReadDuration(IRecordFields fields)
    {
        if (!fields[RecordPart.DurationNs].IsEmpty)
            return fields.ReadWhole(RecordPart.DurationNs);
        if (!fields[RecordPart.Duration].IsEmpty)
            return ReadDecimalDuration(fields, RecordPart.Duration, unitsInASecond: 1);
        if (!fields[RecordPart.DurationMs].IsEmpty)
            return ReadDecimalDuration(fields, RecordPart.DurationMs, unitsInASecond: 1_000);
        if (!fields[RecordPart.DurationUs].IsEmpty)
            return ReadDecimalDuration(fields, RecordPart.DurationUs, unitsInASecond: 1_000_000);

        return ExecutionRecord.NoAmount;
    }

    private static long ReadDecimalDuration(IRecordFields fields, RecordPart part, int unitsInASecond)
    {
        var nanosecondsIfSeconds = fields.ReadNanoseconds(part);
        if (nanosecondsIfSeconds < 0)
            throw fields.Invalid(part, "zero or more");

        return nanosecondsIfSeconds / unitsInASecond;
    }

    private static int ReadCapacity(IRecordFields fields, Vocabulary vocabulary)
    {
        if (fields[RecordPart.Capacity].IsEmpty)
            return 0;

        var bytes = (int)Math.Min(fields.ReadWhole(RecordPart.Capacity), int.MaxValue);
        if (bytes > 0)
            vocabulary.HasStreams = true;
        return bytes;
    }

    private static int ReadAddress(IRecordFields fields, RecordPart part, Vocabulary vocabulary, bool isOfPeer)
    {
        if (!vocabulary.TryNumberAddress(fields[part], out var address))
            throw fields.Invalid(part, "an address and a port, as in 10.0.0.1:5000");

        // A peer without an address may have a name instead.
        if (isOfPeer && address == Vocabulary.Absent)
            return vocabulary.NumberPeerName(fields[RecordPart.Endpoint]);

        return address;
    }
}
