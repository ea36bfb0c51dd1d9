namespace CompDse.Traces;

/// <summary>The traces in one host's folder, in all formats. It chooses which of them are read.</summary>
internal sealed class HostSources
{
    public HostSources(string folder)
    {
        Listing = new FolderFiles(folder);
        Files = [.. TraceFormats.All.SelectMany(format => format.FindFiles(Listing))];
        Sessions = TraceFormats.SessionsIn(folder);
    }

    /// <summary>Every file of the folder, whether or not it is a trace.</summary>
    public FolderFiles Listing { get; }

    /// <summary>The traces that are single files, with the preferred files first.</summary>
    public List<TraceFile> Files { get; }

    public List<ITraceSession> Sessions { get; }

    /// <summary>
    /// Gives a reader for the execution trace and a reader for the status trace. Each part comes from the first file
    /// that has it, or else from the first session.
    /// </summary>
    public TraceReaders Open(TracePoints tracePoints, ReadContext context)
    {
        var readers = new TraceReaders();
        foreach (var file in Files)
            readers = readers.CompletedBy(file.Readers);

        // A missing part is an error before any session's events are read, which may take long.
        var missing = TraceParts.Both & ~readers.Parts;
        var partsBySession = new List<TraceParts>();
        foreach (var session in Sessions)
        {
            var parts = session.FindParts(missing, tracePoints);
            partsBySession.Add(parts);
            missing &= ~parts;
        }

        if (missing.HasFlag(TraceParts.Execution))
            throw MissingExecution(tracePoints);
        if (missing.HasFlag(TraceParts.Status))
            throw MissingStatus();

        foreach (var (session, parts) in Sessions.Zip(partsBySession))
            readers = readers.CompletedBy(session.Open(parts, tracePoints, context));
        return readers;
    }

    /// <summary>
    /// Reports the files that are not read because an earlier file has the same part of the recording.
    /// </summary>
    public void ReportSurplusFiles(Findings findings)
    {
        ReportSurplusFiles(TraceParts.Execution, findings);
        ReportSurplusFiles(TraceParts.Status, findings);
    }

    /// <summary>
    /// Reports the traces that are not read because of their names, such as the second part of a table in
    /// <c>execution-2.csv</c>.
    /// </summary>
    public void ReportMisnamedFiles(Findings findings)
    {
        foreach (var misnamed in FindMisnamedFiles())
        {
            findings.Add(
                ErrorCode.SkippedInput,
                new(misnamed.Path),
                $"this file is {misnamed.Content.Name}, but is not read under this name",
                "A host has one execution.csv, and one status.csv or perf.txt. "
                    + "Join its parts there, or move this file away."
            );
        }
    }

    private static bool IsNoteOrBackup(string file) =>
        Path.GetExtension(FolderSearch.PlainName(file)) is ".md" or ".old" or ".bak" or ".orig";

    private void ReportSurplusFiles(TraceParts part, Findings findings)
    {
        var files = Files.FindAll(file => file.Readers.Parts.HasFlag(part));
        foreach (var surplus in files.Skip(1))
        {
            findings.Add(
                ErrorCode.TraceLayout,
                new(surplus.Path),
                $"this file is not read, as {Path.GetFileName(files[0].Path)} is",
                "Keep only one of them here."
            );
        }
    }

    private IEnumerable<MisnamedFile> FindMisnamedFiles()
    {
        var otherFiles = Listing.Paths.Except(Files.Select(file => file.Path));
        foreach (var path in otherFiles.Where(path => !IsNoteOrBackup(path)))
        {
            var content = Listing.ContentOfUnreadFile(path);
            if (content is not null && TraceFormats.AsTraceFile(path, content) is not null)
                yield return new(path, content);
        }
    }

    private CompDseException MissingExecution(TracePoints tracePoints)
    {
        foreach (var session in Sessions)
        {
            if (session.ExplainMissingExecution(tracePoints) is { } explanation)
                return MissingTrace(explanation);
        }

        return MissingTrace($"this host has no execution.csv and no CTF trace. {TraceLayout.Expected}.");
    }

    private CompDseException MissingStatus() =>
        MissingTrace(
            "this host has no status trace. "
                + "Add status.csv, perf.txt, ftrace text or a kernel CTF trace with sched_switch events."
        );

    // The missing trace may well be here, in another format or under another name.
    private CompDseException MissingTrace(string message)
    {
        if (FindMisnamedFiles().FirstOrDefault() is { } misnamed)
        {
            var name = Path.GetFileName(misnamed.Path);
            message += $" '{name}' is {misnamed.Content.Name}, but is not read under that name.";
        }

        message += TraceLayout.DescribeForeignFiles(Listing.Folder);
        return new(ErrorCode.TraceLayout, message, new(Listing.Folder));
    }

    /// <summary>A file with the content of a trace, under a name that no format reads.</summary>
    private sealed record MisnamedFile(string Path, FileFormat Content);
}
