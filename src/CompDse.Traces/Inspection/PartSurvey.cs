using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>
/// Surveys traces that are not a whole folder of traces: one file, a tracer's session, or the folder of a host or a
/// mode. Each trace is read by itself, and no model is derived.
/// </summary>
internal sealed class PartSurvey(Findings findings, ReadProgress progress)
{
    /// <summary>What <c>compdse inspect</c> takes, for its errors.</summary>
    public const string Needed = "a model, a trace, a network or a UML file";

    public List<SurveyedSource> Sources { get; } = [];

    /// <summary>
    /// Whether a source reads the traces as they were saved, so that their events need no trace points.
    /// </summary>
    public bool IsReadAsSaved { get; init; }

    public void AddFile(string file)
    {
        // The metadata of a CTF trace stands for the folder that it describes.
        if (Path.GetFileName(file) == MetadataFile.Name)
            AddFolder(FolderOf(file));
        else if (BtfFile.IsAt(file))
            Add(BtfFile.Read(file, new(findings, progress)).Survey());
        else
            ReadFile(file, FileFormats.OfFile(file));
    }

    /// <summary>Adds the files of a folder and of its subfolders, and the sessions at any depth below it.</summary>
    public void AddFolder(string folder)
    {
        foreach (var hostFolder in FolderSearch.FoldersBelow(folder, depth: 1))
        {
            var sources = new HostSources(hostFolder);
            foreach (var file in sources.Files)
                ReadFile(file.Path, sources.Listing.ContentOf(file.Path));

            sources.ReportMisnamedFiles(findings);
            ReportForeignFiles(sources);
        }

        foreach (var session in TraceFormats.SessionsIn(folder))
        {
            var surveyed = session.Survey(() => TracePointsToCheck(folder), new ReadContext(findings, progress));
            if (surveyed is not null)
                Add(surveyed);
        }
    }

    private static string FolderOf(string file) => Path.GetDirectoryName(Path.GetFullPath(file))!;

    /// <summary>Reads the trace points that would apply if <paramref name="folder"/> were a host's folder.</summary>
    private static TracePoints ReadTracePoints(string folder)
    {
        var folders = new List<string> { Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) };
        while (folders.Count <= TraceLayout.LevelsAboveAHost && Path.GetDirectoryName(folders[^1]) is { } parent)
            folders.Add(parent);
        return TracePoints.Read([.. folders]);
    }

    private TracePoints? TracePointsToCheck(string folder)
    {
        var tracePoints = ReadTracePoints(folder);
        return IsReadAsSaved && !tracePoints.UsersRules.Any() ? null : tracePoints;
    }

    private void ReportForeignFiles(HostSources sources)
    {
        if (sources.Listing.HasCtfStreams)
            return;

        foreach (var (file, format) in FolderFormats.ForeignFiles(sources.Listing.Folder))
        {
            var isConverted = sources.Files.Exists(trace => trace.ConvertedFrom.Contains(format));
            var isReadByPerf = IsReadAsSaved && format == ForeignFormats.PerfData;
            if (isConverted || isReadByPerf)
                continue;

            var cause = $"this file was skipped, as it is {format.Name}";
            findings.Add(ErrorCode.SkippedInput, new(file), cause, format.Advice);
        }
    }

    private void ReadFile(string file, FileFormat? content)
    {
        var folder = FolderOf(file);
        var encoding = HostFile.Read(folder).Encoding;
        var columns = ReadTracePoints(folder).Columns;
        var options = new ReadOptions(encoding, columns, new ReadContext(findings, progress));
        if (content is null || content == OwnFormats.Empty)
            content = TraceFormats.GuessContent(file, options) ?? content;

        var trace = TraceFormats.AsTraceFile(file, content);
        if (trace is null)
            throw FileFormats.Refusal(file, content, Needed);

        if (trace.Readers.Execution is { } readExecution)
            AddExecution(readExecution(options), options.Context.Vocabulary);
        if (trace.Readers.Status is { } readStatus)
            AddStatus(readStatus(options));
    }

    private void AddExecution(ExecutionTrace execution, Vocabulary vocabulary)
    {
        // Assembling the calls reports the records that lack their start or their end.
        foreach (var thread in execution.Threads)
            new CallAssembly(thread.Name, execution.Path, vocabulary, findings).Assemble(thread.Records);

        var processes = SurveyedSource.Sorted(execution.Threads.Select(thread => thread.Name));
        Add(new(Mode: null, Host: null, execution.Path, execution.Count, execution.Span, processes));
    }

    private void AddStatus(StatusTrace status)
    {
        foreach (var task in status.Tasks)
            task.ReportLostSwitches(status.Path, findings);

        var latestNames = SurveyedSource.Sorted(status.Tasks.SelectMany(task => task.Names.TakeLast(1)));
        Add(new(Mode: null, Host: null, status.Path, status.Count, status.Span, latestNames));
    }

    private void Add(SurveyedSource source)
    {
        Sources.Add(source);
        if (source.Events == 0)
        {
            findings.Add(
                ErrorCode.TraceValue,
                new(source.Source),
                "there is no event here",
                "No model can be derived from this trace. Record or copy it again."
            );
        }
    }
}
