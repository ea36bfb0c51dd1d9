using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>The trace files in one folder, by what they hold.</summary>
internal sealed record HostSources(
    string Folder,
    List<string> ExecutionTables,
    List<string> StatusTables,
    List<string> KernelTexts
)
{
    public IEnumerable<string> All => ExecutionTables.Concat(StatusTables).Concat(KernelTexts);

    public bool IsEmpty => !All.Any();

    public static HostSources In(string folder)
    {
        var files = Files(folder);
        var executions = files.FindAll(file => IsTable(file, "execution"));
        var statuses = files.FindAll(file => IsTable(file, "status"));
        var besideStreams = File.Exists(Path.Combine(folder, MetadataFile.Name));
        var others = files.Except(executions).Except(statuses).Where(file => !besideStreams || Path.HasExtension(file));
        return new(folder, executions, statuses, [.. others.Where(KernelText.IsIn)]);
    }

    /// <summary>The file's name in lower case, and without <c>.gz</c>.</summary>
    public static string PlainName(string file)
    {
        var name = Path.GetFileName(file).ToLowerInvariant();
        return name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^".gz".Length] : name;
    }

    /// <summary>
    /// Reports the traces that are not read because of their names, such as the second part of a table in
    /// <c>execution-2.csv</c>.
    /// </summary>
    public void ReportMisnamed(Findings findings)
    {
        foreach (var (file, format) in Misnamed())
        {
            findings.Add(
                ErrorCode.SkippedInput,
                new(file),
                $"this file is {format.Name}, but is not read under this name",
                "A host has one execution.csv, and one status.csv or perf.txt. Join its parts there, or move this file away."
            );
        }
    }

    public CompDseException NoStatus() =>
        Error(
            "this host has no status trace. Add status.csv, perf.txt, ftrace text or a kernel CTF trace with sched_switch events."
        );

    public CompDseException NoExecution(List<CtfTrace> traces, TracePoints tracePoints)
    {
        var names = traces
            .SelectMany(trace => trace.Class.Events)
            .Select(kind => kind.Name)
            .Distinct()
            .Take(5)
            .ToList();
        return Error(
            names.Count == 0
                ? $"this host has no execution.csv and no CTF trace. {TraceLayout.Expected}."
                : $"this host has no execution.csv, and its CTF events ({string.Join(", ", names)}, ...) do not include {string.Join(" or ", tracePoints.Events)}. "
                    + $"If your trace points have their own names, describe them in {TracePoints.FileName}."
        );
    }

    private static List<string> Files(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file => Path.GetFileName(file) is not ['.', ..])
                .Order(StringComparer.Ordinal),
        ];

    // Excel calls its tab-separated files .txt.
    private static bool IsTable(string file, string name) =>
        PlainName(file).Split('.') is [var stem, "csv" or "tsv" or "txt"]
        && stem == name
        && (Path.GetExtension(PlainName(file)) != ".txt" || !KernelText.IsIn(file));

    private IEnumerable<(string File, FileFormat Format)> Misnamed() =>
        from file in Files(Folder).Except(All)
        where Path.GetExtension(PlainName(file)) is not (".md" or ".old" or ".bak" or ".orig")
        let format = FolderFormats.OfOtherFile(file)
        where format == OwnFormats.ExecutionTable || format == OwnFormats.StatusTable || format == OwnFormats.KernelText
        select (file, format);

    // The missing trace may well be here, in another format or under another name.
    private CompDseException Error(string message)
    {
        var misnamed = Misnamed()
            .Take(1)
            .Select(found =>
                $" '{Path.GetFileName(found.File)}' is {found.Format.Name}, but is not read under that name."
            );
        return new(
            ErrorCode.TraceLayout,
            message + string.Concat(misnamed) + TraceLayout.ForeignFilesIn(Folder),
            new(Folder)
        );
    }
}
