using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>The trace files in one folder, by what they hold.</summary>
internal sealed record HostSources(string Folder, List<string> ExecutionTables, List<string> StatusTables, List<string> KernelTexts)
{
    public bool IsEmpty => ExecutionTables.Count + StatusTables.Count + KernelTexts.Count == 0;

    public static HostSources In(string folder)
    {
        var files = Directory.EnumerateFiles(folder).Where(file => Path.GetFileName(file) is not ['.', ..]).Order(StringComparer.Ordinal).ToList();
        var (executions, statuses) = (files.FindAll(file => IsTable(file, "execution")), files.FindAll(file => IsTable(file, "status")));
        var besideStreams = File.Exists(Path.Combine(folder, MetadataFile.Name));
        var others = files.Except(executions).Except(statuses).Where(file => !besideStreams || Path.HasExtension(file));
        return new(folder, executions, statuses, [.. others.Where(KernelText.IsIn)]);
    }

    /// <summary>The file's name in lower case, and without <c>.gz</c>.</summary>
    public static string PlainName(string file) =>
        Path.GetFileName(file).ToLowerInvariant() is var name && name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^".gz".Length] : name;

    public CompDseException NoStatus()
    {
        var remedy = File.Exists(Path.Combine(Folder, "perf.data")) ? "Convert perf.data with 'perf script --ns --show-switch-events > perf.txt'."
            : File.Exists(Path.Combine(Folder, "trace.dat")) ? "Convert trace.dat with 'trace-cmd report -t > ftrace.txt'."
            : "Add status.csv, perf.txt, ftrace text or a kernel CTF trace with sched_switch events.";
        return new(ErrorCode.TraceLayout, $"this host has no status trace. {remedy}", new(Folder));
    }

    public CompDseException NoExecution(List<CtfTrace> traces, TracePoints tracePoints)
    {
        var names = traces.SelectMany(trace => trace.Class.Events).Select(kind => kind.Name).Distinct().Take(5).ToList();
        var message = names.Count == 0
            ? $"this host has no execution.csv and no CTF trace. {TraceLayout.Expected}."
            : $"this host has no execution.csv, and its CTF events ({string.Join(", ", names)}, ...) do not include {string.Join(" or ", tracePoints.Events)}. "
                + $"If your trace points have their own names, describe them in {TracePoints.FileName}.";
        return new(ErrorCode.TraceLayout, message, new(Folder));
    }

    // Excel calls its tab-separated files .txt.
    private static bool IsTable(string file, string name) => PlainName(file).Split('.') is [var stem, "csv" or "tsv" or "txt"] && stem == name
        && (Path.GetExtension(PlainName(file)) != ".txt" || !KernelText.IsIn(file));
}
