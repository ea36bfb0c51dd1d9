namespace CompDse.Traces;

/// <summary>Reads a status trace from a table, with a row for each interval.</summary>
internal static class StatusCsv
{
    // These are the places of the columns in the list below.
    private const int Start = 0;
    private const int End = 1;
    private const int Process = 2;
    private const int State = 3;
    private const int Core = 4;
    private const int Frequency = 5;
    private const int KernelPriority = 6;
    private const int TracerTime = 7;

    public static readonly CsvColumn[] Columns =
    [
        new("start", IsRequired: true) { Content = CsvContent.Time },
        new("end", IsRequired: true) { Content = CsvContent.Time },
        new("process", IsRequired: true, "pn"),
        new("state", IsRequired: true),
        new("core", IsRequired: true, "cpu") { Content = CsvContent.Number },
        new("frequency", IsRequired: false, "freq") { Content = CsvContent.Frequency },
        new("kernel_priority", IsRequired: false) { Content = CsvContent.Number },
        new("tracer_time", IsRequired: false) { Content = CsvContent.Time },
    ];

    public static StatusTrace Read(string path, ReadOptions options)
    {
        var tasks = new NameTable<StatusTask>(name => new(id: 0) { Names = { name } });
        var rowCount = 0L;
        using var table = new CsvTable(path, Columns, options);
        while (table.MoveNext())
        {
            var task = tasks.GetOrAdd(table.ReadName(Process));
            task.Intervals.Add(ReadInterval(table));
            if (!table[KernelPriority].IsEmpty)
                task.KernelPriority = ReadKernelPriority(table);
            rowCount++;
        }

        return new(path, [.. tasks.Values], rowCount, new TimeBase());
    }

    private static StatusInterval ReadInterval(CsvTable table)
    {
        var start = table.ReadTime(Start);
        var end = table.ReadTime(End);
        if (end < start)
            throw table.Invalid(End, "a time that is not before the start");

        var state = table[State];
        if (state.Equals("ready", StringComparison.OrdinalIgnoreCase))
            return new(start, end, Hertz: 0, StatusInterval.InRunQueue);
        if (!state.Equals("running", StringComparison.OrdinalIgnoreCase))
            throw table.Invalid(State, "running or ready");

        var core = table.ReadWhole(Core);
        if (core >= Limits.CoresOnAHost)
            throw table.Invalid(Core, "a core's number");

        var tracerShare = ReadTracerShare(table, intervalLength: end - start);
        var hertz = table[Frequency].IsEmpty ? 0 : table.ReadHertz(Frequency);
        return new(start, end, hertz, (int)core, tracerShare);
    }

    private static float ReadTracerShare(CsvTable table, long intervalLength)
    {
        var tracerTime = table[TracerTime].IsEmpty ? 0 : table.ReadNanoseconds(TracerTime);
        if (tracerTime < 0 || tracerTime > intervalLength)
            throw table.Invalid(TracerTime, "no more seconds than the interval has");

        return tracerTime == 0 ? 0 : (float)tracerTime / intervalLength;
    }

    private static int ReadKernelPriority(CsvTable table)
    {
        var priority = table.ReadWhole(KernelPriority);
        if (priority > StatusTask.LastKernelPriority)
            throw table.Invalid(KernelPriority, $"0 to {StatusTask.LastKernelPriority}");

        return (int)priority;
    }
}
