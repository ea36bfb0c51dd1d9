namespace CompDse.Traces;

/// <summary>Status traces as the text of perf, ftrace, trace-cmd or systrace, in a file of any name.</summary>
internal sealed class KernelTextFormat : ITraceFormat
{
    public static bool HasUsualName(string file) => FolderSearch.PlainName(file) is "perf.txt" or "ftrace.txt";

    public IEnumerable<TraceFile> FindFiles(FolderFiles folder) =>
        folder.Paths.Where(file => IsKernelText(file, folder)).Select(AsKernelText);

    public TraceFile? AsTraceFile(string path, FileFormat content) =>
        content == OwnFormats.KernelText ? AsKernelText(path) : null;

    public FileFormat? GuessContent(string path, ReadOptions options) =>
        HasUsualName(path) ? OwnFormats.KernelText : null;

    private static TraceFile AsKernelText(string path)
    {
        var readers = new TraceReaders(Status: options => SchedulerText.Read(path, options));
        return new(path, readers) { ConvertedFrom = [ForeignFormats.PerfData, ForeignFormats.TraceDat] };
    }

    private static bool IsKernelText(string file, FolderFiles folder)
    {
        if (HasUsualName(file))
            return true;

        var isCtfStream = folder.HasCtfStreams && !Path.HasExtension(file);
        var extension = Path.GetExtension(FolderSearch.PlainName(file));
        var hasOtherExtension = extension is ".json" or ".csv" or ".tsv" or ".md" or ".data" or ".dat" or ".old";
        return !isCtfStream && !hasOtherExtension && folder.ContentOf(file) == OwnFormats.KernelText;
    }
}
