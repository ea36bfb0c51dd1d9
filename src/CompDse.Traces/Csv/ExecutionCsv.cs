namespace CompDse.Traces;

internal sealed class ExecutionCsv(CsvTable row) : IRecordFields
{
    /// <summary>In the order of <see cref="RecordPart"/>, and then the time.</summary>
    public static readonly CsvColumn[] Columns =
    [
        new("process", true, "pn", "procname"), new("thread", false, "tid", "vtid"), new("location", true, "l"), new("class", true, "c"), new("id", true),
        new("size", false, "\u03bb", "lambda"), new("duration", false, "\u03b8", "theta"), new("duration_ms", false), new("duration_us", false),
        new("duration_ns", false), new("src", false), new("dst", false), new("capacity", false), new("endpoint", false),
        new("ts", true, "time", "timestamp"),
    ];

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
            var thread = fields[RecordPart.Thread].IsEmpty ? 0 : (int)fields.Whole(RecordPart.Thread);
            RecordReader.Add(fields, time, trace.Thread(table.Name((int)RecordPart.Process), thread, time), options.Context.Vocabulary);
        }

        return trace;
    }

    public long Whole(RecordPart part) => row.Whole((int)part);

    public long Seconds(RecordPart part) => row.Seconds((int)part);

    public CompDseException Invalid(RecordPart part, string expected) => row.Invalid((int)part, expected);
}
