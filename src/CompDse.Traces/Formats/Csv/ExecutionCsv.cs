namespace CompDse.Traces;

internal sealed class ExecutionCsv(CsvTable row) : IRecordFields
{
    /// <summary>In the order of <see cref="RecordPart"/>, and then the time.</summary>
    public static readonly CsvColumn[] Columns =
    [
        new("process", true, "pn", "procname"),
        new("thread", false, "tid", "vtid") { Content = CsvContent.Number },
        new("location", true, "l"),
        new("class", true, "c"),
        new("id", true),
        new("size", false, "\u03bb", "lambda") { Content = CsvContent.Size },
        new("duration", false, "\u03b8", "theta") { Content = CsvContent.Time },
        new("duration_ms", false) { Content = CsvContent.Number },
        new("duration_us", false) { Content = CsvContent.Number },
        new("duration_ns", false) { Content = CsvContent.Number },
        new("src", false),
        new("dst", false),
        new("capacity", false) { Content = CsvContent.Size },
        new("endpoint", false),
        new("ts", true, "time", "timestamp") { Content = CsvContent.Time },
    ];

    /// <summary>The thread ids that need more than 31 bits, by their low halves.</summary>
    private readonly Dictionary<int, long> _longIds = [];

    public Location Location => row.Location;

    public ReadOnlySpan<char> this[RecordPart part] => row[(int)part];

    public static ExecutionTrace Read(string path, TextOptions options)
    {
        var trace = new ExecutionTrace(path);
        using var table = new CsvTable(path, Columns, options);
        var fields = new ExecutionCsv(table);
        while (table.MoveNext())
        {
            var time = table.Time(Columns.Length - 1);
            var thread = fields.ThreadId();
            RecordReader.Add(
                fields,
                time,
                trace.Thread(table.Name((int)RecordPart.Process), thread, time),
                options.Context.Vocabulary
            );
        }

        return trace;
    }

    public long Whole(RecordPart part) => row.Whole((int)part);

    public long Seconds(RecordPart part) => row.Seconds((int)part);

    public CompDseException Invalid(RecordPart part, string expected) => row.Invalid((int)part, expected);

    // Only the low half of a long id, such as a pthread_t, is kept, so that half must tell the threads apart.
    private int ThreadId()
    {
        var id = this[RecordPart.Thread].IsEmpty ? 0 : Whole(RecordPart.Thread);
        var lowHalf = (int)id;
        if (id > int.MaxValue && !_longIds.TryAdd(lowHalf, id) && _longIds[lowHalf] != id)
        {
            throw Invalid(
                RecordPart.Thread,
                $"ids that differ in their lowest 32 bits, which this one shares with {_longIds[lowHalf]}"
            );
        }
        return lowHalf;
    }
}
