namespace CompDse.Traces;

internal static class StatusCsv
{
    private const int Start = 0,
        End = 1,
        Process = 2,
        State = 3,
        Core = 4,
        Frequency = 5,
        KernelPriority = 6,
        TracerTime = 7;

    public static readonly CsvColumn[] Columns =
    [
        new("start", true) { Content = CsvContent.Time },
        new("end", true) { Content = CsvContent.Time },
        new("process", true, "pn"),
        new("state", true),
        new("core", true, "cpu") { Content = CsvContent.Number },
        new("frequency", false, "freq") { Content = CsvContent.Frequency },
        new("kernel_priority", false) { Content = CsvContent.Number },
        new("tracer_time", false) { Content = CsvContent.Time },
    ];

    public static StatusTrace Read(string path, TextOptions options)
    {
        var tasks = new NameTable<StatusTask>(name => new(0) { Names = { name } });
        var rows = 0L;
        using var row = new CsvTable(path, Columns, options);
        for (; row.MoveNext(); rows++)
        {
            var task = tasks[row.Name(Process)];
            task.Intervals.Add(ReadInterval(row));
            if (!row[KernelPriority].IsEmpty)
            {
                task.KernelPriority = row.Whole(KernelPriority) is < 140 and var known
                    ? (int)known
                    : throw row.Invalid(KernelPriority, "0 to 139");
            }
        }

        return new(path, [.. tasks.Values], rows, new());
    }

    private static StatusInterval ReadInterval(CsvTable row)
    {
        var start = row.Time(Start);
        var end = row.Time(End);
        if (end < start)
            throw row.Invalid(End, "a time that is not before the start");

        var state = row[State];
        if (state.Equals("ready", StringComparison.OrdinalIgnoreCase))
            return new(start, end, Hertz: 0, StatusInterval.InRunQueue);
        if (!state.Equals("running", StringComparison.OrdinalIgnoreCase))
            throw row.Invalid(State, "running or ready");

        var core = row.Whole(Core) is < Limits.CoresOnAHost and var number
            ? (int)number
            : throw row.Invalid(Core, "a core's number");
        var tracer = row[TracerTime].IsEmpty ? 0 : row.Seconds(TracerTime);
        return tracer >= 0 && tracer <= end - start
            ? new(
                start,
                end,
                row[Frequency].IsEmpty ? 0 : row.Hertz(Frequency),
                core,
                tracer == 0 ? 0 : (float)tracer / (end - start)
            )
            : throw row.Invalid(TracerTime, "no more seconds than the interval has");
    }
}
