namespace CompDse.Traces;

/// <summary>Reads an execution trace from a table. An instance shows the table's current row as a record.</summary>
internal sealed class ExecutionCsv(CsvTable table) : IRecordFields
{
    /// <summary>The columns in the order of <see cref="RecordPart"/>, and then the first thread and the time.</summary>
    public static readonly CsvColumn[] Columns =
    [
        new("process", IsRequired: true, "pn", "procname"),
        new("thread", IsRequired: false, "tid", "vtid") { Content = CsvContent.Number },
        new("location", IsRequired: true, "l"),
        new("class", IsRequired: true, "c"),
        new("id", IsRequired: true),
        new("size", IsRequired: false, "\u03bb", "lambda") { Content = CsvContent.Size },
        new("duration", IsRequired: false, "\u03b8", "theta") { Content = CsvContent.Time },
        new("duration_ms", IsRequired: false) { Content = CsvContent.Number },
        new("duration_us", IsRequired: false) { Content = CsvContent.Number },
        new("duration_ns", IsRequired: false) { Content = CsvContent.Number },
        new("src", IsRequired: false),
        new("dst", IsRequired: false),
        new("capacity", IsRequired: false) { Content = CsvContent.Size },
        new("endpoint", IsRequired: false),
        new("thread_of", IsRequired: false),
        new("ts", IsRequired: true, "time", "timestamp") { Content = CsvContent.Time },
    ];

    private static readonly int ThreadOfColumn = Columns.Length - 2;
    private static readonly int TimeColumn = Columns.Length - 1;

    /// <summary>The thread ids that need more than 31 bits, by their low halves.</summary>
    private readonly Dictionary<int, long> _longIds = [];

    public Location Location => table.Location;

    public ReadOnlySpan<char> this[RecordPart part] => table[(int)part];

    public static ExecutionTrace Read(string path, ReadOptions options)
    {
        var trace = new ExecutionTrace(path);
        using var table = new CsvTable(path, Columns, options);
        var fields = new ExecutionCsv(table);
        while (table.MoveNext())
        {
            var time = table.ReadTime(TimeColumn);
            var threadId = fields.ReadThreadId();
            var process = table.ReadName((int)RecordPart.Process);
            var thread = trace.CountRecord(process, threadId, time);
            if (!table[ThreadOfColumn].IsEmpty)
                thread.ThreadOf ??= table.ReadName(ThreadOfColumn).ToString();
            RecordReader.Add(fields, time, thread, options.Context.Vocabulary);
        }

        return trace;
    }

    public long ReadWhole(RecordPart part) => table.ReadWhole((int)part);

    public long ReadNanoseconds(RecordPart part) => table.ReadNanoseconds((int)part);

    public CompDseException Invalid(RecordPart part, string expected) => table.Invalid((int)part, expected);

    private int ReadThreadId()
    {
        var id = this[RecordPart.Thread].IsEmpty ? 0 : ReadWhole(RecordPart.Thread);
        if (id <= int.MaxValue)
            return (int)id;

        // Only the low half of a long id, such as a pthread_t, is kept, so that half must tell the threads apart.
        var lowHalf = (int)id;
        _longIds.TryAdd(lowHalf, id);
        var firstId = _longIds[lowHalf];
        if (firstId != id)
        {
            throw Invalid(
                RecordPart.Thread,
                $"ids that differ in their lowest 32 bits, which this one shares with {firstId}"
            );
        }

        return lowHalf;
    }
}
