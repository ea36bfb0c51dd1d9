namespace CompDse.Traces;

/// <summary>Reads measured delays from a table, with a row for each message.</summary>
internal static class DelayCsv
{
    // These are the places of the columns in the list below. All columns from FirstDelay on are delays.
    private const int Sent = 0;
    private const int Size = 1;
    private const int Source = 2;
    private const int Target = 3;
    private const int Received = 4;
    private const int FirstDelay = 5;

    private const long PicosecondsInASecond = 1_000_000_000_000;
    private const long PicosecondsInANanosecond = 1000;

    /// <summary>A delay in seconds has the resolution of the times beside it, which is a nanosecond.</summary>
    private const int DecimalsKept = 9;

    private static readonly CsvColumn[] Columns =
    [
        new("time", IsRequired: true, "time_s", "ts", "sent", "start") { Content = CsvContent.Time },
        new("size", IsRequired: true, "bytes", "size_bytes") { Content = CsvContent.Size },
        new("source", IsRequired: false, "src"),
        new("target", IsRequired: false, "destination", "dst"),
        new("received", IsRequired: false, "end") { Content = CsvContent.Time },
        new("delay", IsRequired: false, "delay_s") { Content = CsvContent.Time },
        new("delay_ms", IsRequired: false) { Content = CsvContent.Time },
        new("delay_us", IsRequired: false) { Content = CsvContent.Time },
        new("delay_ns", IsRequired: false) { Content = CsvContent.Time },
    ];

    public static List<(Arrival Message, Duration? Delay)> Read(string path, ReadContext context)
    {
        var rows = ReadRows(path, context);
        if (rows.TrueForAll(row => row.Delay is null))
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                "no row has a delay. Add a column delay (in seconds), delay_ms, delay_us, delay_ns or received.",
                new(path)
            );
        }

        // Times may count from 1970, which picoseconds cannot.
        var origin = rows.Min(row => row.Sent);
        return rows.ConvertAll(row => (ToArrival(row, origin), row.Delay));
    }

    private static List<Row> ReadRows(string path, ReadContext context)
    {
        var nodes = new NameTable<Node>(Node.Named);
        var rows = new List<Row>();
        var options = new ReadOptions(Encoding: null, Columns: [], context) { IsTrace = false };
        using var table = new CsvTable(path, Columns, options);
        while (table.MoveNext())
        {
            if (rows.Count == Limits.ArrivalsInTraffic)
            {
                throw new CompDseException(
                    ErrorCode.InputLimit,
                    $"there are more than {rows.Count} messages. Keep a shorter stretch of them.",
                    table.Location
                );
            }

            var sent = table.ReadTime(Sent);
            var source = nodes.GetOrAdd(table[Source].IsEmpty ? "source" : table.ReadName(Source));
            var target = nodes.GetOrAdd(table[Target].IsEmpty ? "target" : table.ReadName(Target));
            var bytes = table.ReadWhole(Size);
            rows.Add(new(sent, source, target, bytes, ReadDelay(table), table.Location));
        }

        return rows;
    }

    /// <summary>Reads the first delay that the row gives, or else the time from sending to receiving.</summary>
    private static Duration? ReadDelay(CsvTable table)
    {
        for (var column = FirstDelay; column < Columns.Length; column++)
        {
            if (!table[column].IsEmpty)
                return ReadGivenDelay(table, column);
        }

        if (table[Received].IsEmpty)
            return null;

        var nanoseconds = table.ReadTime(Received) - table.ReadTime(Sent);
        if (nanoseconds < 0)
            throw table.Invalid(Received, "a time that is not before the message was sent");

        return ToDuration(nanoseconds, table.Location);
    }

    private static Duration ReadGivenDelay(CsvTable table, int column)
    {
        var number = table.ReadNumber(column);
        if (number < 0)
            throw table.Invalid(column, "zero or more");

        var rounded = Math.Round(number, DecimalsKept, MidpointRounding.AwayFromZero);
        var picosecondsInUnit = (long)(table.UnitOf(column) * PicosecondsInASecond);
        return new(UnitScale.Time.Scale(rounded, picosecondsInUnit, table.Location));
    }

    private static Arrival ToArrival(Row row, long origin) =>
        new(ToDuration(row.Sent - origin, row.Location), row.Source, row.Target, new(row.Bytes));

    private static Duration ToDuration(long nanoseconds, Location location) =>
        new(UnitScale.Time.Scale(nanoseconds, PicosecondsInANanosecond, location));

    /// <summary>One message as the table has it, with its time in nanoseconds on the table's own clock.</summary>
    private readonly record struct Row(
        long Sent,
        Node Source,
        Node Target,
        long Bytes,
        Duration? Delay,
        Location Location
    );
}
