namespace CompDse.Traces;

internal static class StatusCsv
{
    private const int Start = 0, End = 1, Process = 2, State = 3, Core = 4, Frequency = 5;

    public static readonly CsvColumn[] Columns =
        [new("start", true), new("end", true), new("process", true, "pn"), new("state", true), new("core", true, "cpu"), new("frequency", false, "freq")];

    public static StatusTrace Read(string path, TextOptions options)
    {
        var (tasks, rows) = (new NameTable<StatusTask>(name => new(0) { Names = { name } }), 0L);
        using var row = new CsvTable(path, Columns, options);
        for (; row.MoveNext(); rows++)
            tasks[row.Name(Process)].Intervals.Add(ReadInterval(row));
        return new(path, [.. tasks.Values], rows, new());
    }

    private static StatusInterval ReadInterval(CsvTable row)
    {
        var (start, end) = (row.Time(Start), row.Time(End));
        if (end < start)
            throw row.Invalid(End, "a time that is not before the start");

        var state = row[State];
        if (state.Equals("ready", StringComparison.OrdinalIgnoreCase))
            return new(start, end, Hertz: 0, StatusInterval.InRunQueue);
        if (!state.Equals("running", StringComparison.OrdinalIgnoreCase))
            throw row.Invalid(State, "running or ready");

        var core = row.Whole(Core) is < Limits.CoresOnAHost and var number ? (int)number : throw row.Invalid(Core, "a core's number");
        return new(start, end, row[Frequency].IsEmpty ? 0 : row.Hertz(Frequency), core);
    }
}
