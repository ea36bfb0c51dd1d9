namespace CompDse.Traces;

/// <summary>Measured delays as a table, with a row for each message.</summary>
internal static class DelayCsv
{
    private const int Time = 0, Size = 1, Source = 2, Target = 3, End = 4, FirstDelay = 5;

    private static readonly CsvColumn[] Columns =
    [
        new("time", true, "time_s", "ts", "sent", "start"), new("size", true, "bytes", "size_bytes"), new("source", false, "src"),
        new("target", false, "destination", "dst"), new("received", false, "end"),
        new("delay", false, "delay_s"), new("delay_ms", false), new("delay_us", false), new("delay_ns", false),
    ];

    public static List<(Arrival Message, Duration? Delay)> Read(string path, ReadContext context)
    {
        var (nodes, rows) = (new NameTable<Node>(Node.Named), new List<(long Time, Node From, Node To, long Size, Duration? Delay, Location At)>());
        using var row = new CsvTable(path, Columns, new(null, [], context) { IsTrace = false });
        while (row.MoveNext())
        {
            if (rows.Count == Limits.ArrivalsInTraffic)
                throw new CompDseException(ErrorCode.InputLimit, $"there are more than {rows.Count} messages. Keep a shorter stretch of them.", row.Location);
            rows.Add((row.Time(Time), Named(Source, "source"), Named(Target, "target"), row.Whole(Size), DelayOf(row), row.Location));
        }

        if (!rows.Exists(each => each.Delay is not null))
            throw new CompDseException(
                ErrorCode.TraceHeader, "no row has a delay. Add a column delay (in seconds), delay_ms, delay_us, delay_ns or received.", new(path));

        // Times may count from 1970, which picoseconds cannot.
        var origin = rows.Min(each => each.Time);
        return rows.ConvertAll(
            each => (new Arrival(new(UnitScale.Time.Scale(each.Time - origin, 1000, each.At)), each.From, each.To, new(each.Size)), each.Delay));

        Node Named(int column, string fallback) => nodes[row[column].IsEmpty ? fallback : row.Name(column)];
    }

    // Seconds gives a number times a billion, which a long delay in nanoseconds would overflow.
    private static Duration? DelayOf(CsvTable row)
    {
        for (var (column, scale) = (FirstDelay, 1000m); column < Columns.Length; (column, scale) = (column + 1, scale / 1000))
        {
            if (!row[column].IsEmpty)
                return (row[column].ContainsAnyExceptInRange('0', '9') ? row.Seconds(column) : row.Whole(column) * 1e9m) is >= 0 and var scaled
                    ? new(UnitScale.Time.Scale(scaled * scale, 1, row.Location))
                    : throw row.Invalid(column, "zero or more");
        }

        return row[End].IsEmpty ? null
            : row.Time(End) >= row.Time(Time) ? new(UnitScale.Time.Scale(row.Time(End) - row.Time(Time), 1000, row.Location))
            : throw row.Invalid(End, "a time that is not before the message was sent");
    }
}
