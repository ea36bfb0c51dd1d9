namespace CompDse.Traces;

/// <summary>Traces as tables: <c>execution.csv</c> and <c>status.csv</c>.</summary>
internal sealed class CsvFormat : ITraceFormat
{
    private const string ExecutionStem = "execution";
    private const string StatusStem = "status";

    public IEnumerable<TraceFile> FindFiles(FolderFiles folder)
    {
        var executionTables = folder.Paths.Where(file => IsTable(file, ExecutionStem, folder));
        var statusTables = folder.Paths.Where(file => IsTable(file, StatusStem, folder));
        return [.. executionTables.Select(AsExecutionTable), .. statusTables.Select(AsStatusTable)];
    }

    public TraceFile? AsTraceFile(string path, FileFormat content)
    {
        if (content == OwnFormats.ExecutionTable)
            return AsExecutionTable(path);

        return content == OwnFormats.StatusTable ? AsStatusTable(path) : null;
    }

    public FileFormat? GuessContent(string path, ReadOptions options)
    {
        if (KernelTextFormat.HasUsualName(path) || FileFormats.IsStructuredOrBinary(FileHead.Read(path)))
            return null;

        var name = FolderSearch.PlainName(path);
        using var text = CsvTable.OpenText(path, options);
        if (name.StartsWith(StatusStem, StringComparison.Ordinal) || HasHeader(StatusCsv.Columns))
            return OwnFormats.StatusTable;

        var isNamedAsTable =
            name.StartsWith(ExecutionStem, StringComparison.Ordinal) || Path.GetExtension(name) is ".csv" or ".tsv";
        return isNamedAsTable || HasHeader(ExecutionCsv.Columns) ? OwnFormats.ExecutionTable : null;

        bool HasHeader(CsvColumn[] columns) => new CsvHeaderSearch(text.Head, columns, options).HasHeader();
    }

    private static TraceFile AsExecutionTable(string path) =>
        new(path, new TraceReaders(Execution: options => ExecutionCsv.Read(path, options)));

    private static TraceFile AsStatusTable(string path) =>
        new(path, new TraceReaders(Status: options => StatusCsv.Read(path, options)));

    private static bool IsTable(string file, string stem, FolderFiles folder)
    {
        var name = FolderSearch.PlainName(file);
        if (name == $"{stem}.csv" || name == $"{stem}.tsv")
            return true;

        // Excel calls its tab-separated files .txt.
        return name == $"{stem}.txt" && folder.ContentOf(file) != OwnFormats.KernelText;
    }
}
