namespace CompDse.Traces;

internal static class StatusCsv
{
    private const int Start = 0, End = 1, Process = 2, State = 3, Core = 4, Frequency = 5;

    private static readonly CsvColumn[] Columns =
        [new("start"), new("end"), new("process"), new("state"), new("core"), new("frequency", Required: false)];

    public static StatusTrace Read(string path)
    {
        var trace = new StatusTrace(path);
        using var row = new CsvTable(path, Columns);
        while (row.MoveNext())
            trace.Add(row[Process].IsEmpty ? throw row.Invalid(Process, "the name of the process") : row[Process], ReadInterval(row));
        return trace;
    }

    private static StatusInterval ReadInterval(CsvTable row)
    {
        var (start, end) = (row.Time(Start), row.Time(End));
        if (end < start)
            throw row.Invalid(End, "a time that is not before the start");
        if (row[State] is "ready")
            return new(start, end, Hertz: 0, StatusInterval.InRunQueue);
        if (row[State] is not "running")
            throw row.Invalid(State, "running or ready");

        var hertz = 0L;
        if (!row[Frequency].IsEmpty && !FieldText.TryFrequency(row[Frequency], out hertz))
            throw row.Invalid(Frequency, "the core's frequency in Hz, as in 2400000000");
        return new(start, end, hertz, row.Whole(Core) is < Limits.CoresOnAHost and var core ? (int)core : throw row.Invalid(Core, "a core's number"));
    }
}
