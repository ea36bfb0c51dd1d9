namespace CompDse.Traces;

internal static class ExecutionCsv
{
    private const int Ts = 0, Process = 1, Location = 3, Class = 4, Id = 5, Size = 6, Duration = 7, Src = 8, Dst = 9;

    private static readonly CsvColumn[] Columns =
    [
        new("ts"), new("process"), new("function", Required: false), new("location"), new("class"), new("id"),
        new("size", Required: false), new("duration", Required: false), new("src", Required: false), new("dst", Required: false),
    ];

    public static ExecutionTrace Read(string path, Vocabulary vocabulary)
    {
        var trace = new ExecutionTrace(path);
        using var row = new CsvTable(path, Columns);
        while (row.MoveNext())
            trace.Add(row[Process].IsEmpty ? throw row.Invalid(Process, "the name of the process") : row[Process], ReadRecord(row, vocabulary));
        return trace;
    }

    private static ExecutionRecord ReadRecord(CsvTable row, Vocabulary vocabulary)
    {
        var isEnd = row[Location] is "end" || (row[Location] is "start" ? false : throw row.Invalid(Location, "start or end"));
        var kind = row[Class] switch
        {
            "" => CallClass.Other,
            "send" => CallClass.Send,
            "receive" => CallClass.Receive,
            "trigger" => CallClass.Trigger,
            "handler" => CallClass.Handler,
            _ => throw row.Invalid(Class, "send, receive, trigger or handler, or leave it empty"),
        };
        var record = new ExecutionRecord(row.Time(Ts), Amount: -1, vocabulary.Id(row[Id]), Vocabulary.Absent, Vocabulary.Absent, row.Location.Line, kind, isEnd);
        return kind switch
        {
            CallClass.Send or CallClass.Receive => record with
            {
                Amount = row[Size].IsEmpty ? -1 : row.Whole(Size),
                Source = Address(row, Src, vocabulary),
                Target = Address(row, Dst, vocabulary),
            },
            CallClass.Trigger when !row[Duration].IsEmpty => record with
            {
                Amount = row.Time(Duration) is >= 0 and var duration ? duration : throw row.Invalid(Duration, "zero or more seconds"),
            },
            _ => record,
        };
    }

    private static int Address(CsvTable row, int column, Vocabulary vocabulary) =>
        vocabulary.TryAddress(row[column], out var address) ? address : throw row.Invalid(column, "an address and a port, as in 10.0.0.1:5000");
}
