namespace CompDse.Traces;

/// <summary>Measured delays as a table, with a row for each message.</summary>
internal static class DelayCsv
{
    private const int Time = 0,
        Size = 1,
        Source = 2,
        Target = 3,
        End = 4,
        FirstDelay = 5;
    private const long PicosecondsInASecond = 1_000_000_000_000;

    /// <summary>A delay in seconds has the resolution of the times beside it, which is a nanosecond.</summary>
    private const int DecimalsKept = 9;

    private static readonly CsvColumn[] Columns =
    [
        new("time", true, "time_s", "ts", "sent", "start") { Content = CsvContent.Time },
        new("size", true, "bytes", "size_bytes") { Content = CsvContent.Size },
        new("source", false, "src"),
        new("target", false, "destination", "dst"),
        new("received", false, "end") { Content = CsvContent.Time },
        new("delay", false, "delay_s") { Content = CsvContent.Time },
        new("delay_ms", false) { Content = CsvContent.Time },
        new("delay_us", false) { Content = CsvContent.Time },
        new("delay_ns", false) { Content = CsvContent.Time },
    ];

    public static List<(Arrival Message, Duration? Delay)> Read(string path, ReadContext context)
    {
        var nodes = new NameTable<Node>(Node.Named);
        var rows = new List<(long Time, Node From, Node To, long Size, Duration? Delay, Location At)>();
        using var row = new CsvTable(path, Columns, new(null, [], context) { IsTrace = false });
        while (row.MoveNext())
        {
            if (rows.Count == Limits.ArrivalsInTraffic)
            {
                throw new CompDseException(
                    ErrorCode.InputLimit,
                    $"there are more than {rows.Count} messages. Keep a shorter stretch of them.",
                    row.Location
                );
            }
            rows.Add(
                (
                    row.Time(Time),
                    Named(Source, "source"),
                    Named(Target, "target"),
                    row.Whole(Size),
                    DelayOf(row),
                    row.Location
                )
            );
        }

        if (!rows.Exists(each => each.Delay is not null))
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                "no row has a delay. Add a column delay (in seconds), delay_ms, delay_us, delay_ns or received.",
                new(path)
            );
        }

        // Times may count from 1970, which picoseconds cannot.
        var origin = rows.Min(each => each.Time);
        return rows.ConvertAll(each =>
            (
                new Arrival(
                    new(UnitScale.Time.Scale(each.Time - origin, 1000, each.At)),
                    each.From,
                    each.To,
                    new(each.Size)
                ),
                each.Delay
            )
        );

        Node Named(int column, string fallback) => nodes[row[column].IsEmpty ? fallback : row.Name(column)];
    }

    private static Duration? DelayOf(CsvTable row)
    {
        for (var column = FirstDelay; column < Columns.Length; column++)
        {
            if (row[column].IsEmpty)
                continue;

            var (number, unit) = row.Quantity(column);
            if (number < 0)
                throw row.Invalid(column, "zero or more");

            var rounded = Math.Round(number, DecimalsKept, MidpointRounding.AwayFromZero);
            return new(UnitScale.Time.Scale(rounded, (long)((unit ?? 1) * PicosecondsInASecond), row.Location));
        }

        if (row[End].IsEmpty)
            return null;

        var nanoseconds = row.Time(End) - row.Time(Time);
        return nanoseconds >= 0
            ? new(UnitScale.Time.Scale(nanoseconds, 1000, row.Location))
            : throw row.Invalid(End, "a time that is not before the message was sent");
    }
}
