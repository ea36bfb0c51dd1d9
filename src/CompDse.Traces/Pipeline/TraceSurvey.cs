using CompDse.Traces.Ctf;
using static CompDse.Traces.SurveyedSource;

namespace CompDse.Traces;

/// <summary>What is in a folder of traces, or in any part of one, and what is wrong with it.</summary>
internal sealed class TraceSurvey
{
    private const string Needed = "a model, a trace, a network or a UML file";

    /// <summary>
    /// A host's folder is two levels below the outermost folder that may have <c>tracepoints.json</c>.
    /// </summary>
    private const int LevelsAboveAHost = 2;

    private readonly ReadProgress _progress;

    private TraceSurvey(ReadProgress progress) => _progress = progress;

    public List<SurveyedSource> Sources { get; } = [];

    public Findings Findings { get; } = new();

    /// <summary>Whether the path is a whole folder of traces. The findings are then those of its derivation.</summary>
    public bool IsDerivable { get; private set; }

    public static TraceSurvey Of(string path, ReadProgress progress)
    {
        var survey = new TraceSurvey(progress);
        if (File.Exists(path) && Path.GetFileName(path) == MetadataFile.Name)
            survey.AddFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        else if (File.Exists(path))
            survey.AddFile(path);
        else if (!Directory.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                $"there is no such file or folder. Name {Needed}.",
                new(path)
            );
        }
        else if (IsLaidOut(path))
            survey.AddTraces(path);
        else
            survey.AddFolder(path);

        return survey.Sources.Count > 0 ? survey : throw NothingIn(path);
    }

    private static CompDseException NothingIn(string folder)
    {
        var foreign = TraceLayout
            .FoldersBelow(folder, LevelsAboveAHost)
            .Select(TraceLayout.ForeignFilesIn)
            .FirstOrDefault(text => text != "");
        return new(ErrorCode.TraceLayout, $"there is no model or trace here. Name {Needed}.{foreign}", new(folder));
    }

    // An LTTng session has two levels of folders too.
    private static bool IsLaidOut(string root) =>
        TraceLayout
            .Subfolders(root)
            .Where(mode => Path.GetFileName(mode) is not ("ust" or "kernel" or "archives"))
            .SelectMany(TraceLayout.Subfolders)
            .Any(host => Path.GetFileName(host) is not ("ust" or "kernel") && IsHost(host, root));

    private static bool IsHost(string folder, string root)
    {
        if (!HostSources.In(folder).IsEmpty || File.Exists(TraceLayout.FileNamed(folder, HostFile.FileName)))
            return true;

        var tracePoints = TracePoints.Read(folder, Path.GetDirectoryName(folder)!, root);
        return CtfTrace
            .Below(folder)
            .Exists(trace => tracePoints.UsersRules.Any() || tracePoints.GivesRecordsIn(trace));
    }

    /// <summary>The trace points that would apply if <paramref name="folder"/> were a host's folder.</summary>
    private static TracePoints TracePointsFor(string folder)
    {
        var folders = new List<string> { Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) };
        while (folders.Count <= LevelsAboveAHost && Path.GetDirectoryName(folders[^1]) is { } parent)
            folders.Add(parent);
        return TracePoints.Read([.. folders]);
    }

    private void AddTraces(string root)
    {
        ModelDerivation.DeriveUnfitted(root, Findings, _progress, onRead: AddMode);
        IsDerivable = true;
    }

    private void AddMode(TracedMode mode)
    {
        foreach (var host in mode.Hosts)
        {
            var processes = Sorted(
                mode.Processes.Where(process => process.Host == host).Select(process => process.Name)
            );
            Sources.Add(
                new(mode.Name, host.Name, host.ExecutionPath, host.ExecutionRecords, host.Span, processes)
                {
                    StatusEvents = host.StatusRecords,
                }
            );
        }
    }

    private void AddFolder(string folder)
    {
        foreach (var sources in TraceLayout.FoldersBelow(folder, depth: 1).Select(HostSources.In))
        {
            foreach (var file in sources.All)
                AddFile(file);
            sources.ReportMisnamed(Findings);
            ReportForeignFiles(sources);
        }

        if (CtfTrace.Below(folder) is { Count: > 0 } traces)
            Add(CtfSurvey.Of(folder, traces, TracePointsFor(folder), new(Findings, _progress)));
    }

    private void ReportForeignFiles(HostSources sources)
    {
        if (File.Exists(Path.Combine(sources.Folder, MetadataFile.Name)))
            return;

        foreach (var (file, format) in FolderFormats.ForeignFiles(sources.Folder))
        {
            var isConverted =
                sources.KernelTexts.Count > 0
                && (format == ForeignFormats.PerfData || format == ForeignFormats.TraceDat);
            if (!isConverted)
            {
                Findings.Add(
                    ErrorCode.SkippedInput,
                    new(file),
                    $"this file was skipped, as it is {format.Name}",
                    format.Advice
                );
            }
        }
    }

    private void AddFile(string file)
    {
        var format = FileFormats.OfFile(file);
        var folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        var options = new TextOptions(
            HostFile.Read(folder).Encoding,
            TracePointsFor(folder).Columns,
            new(Findings, _progress)
        );
        if (format is null || format == OwnFormats.Empty)
            format = FormatByNames(file, options) ?? format;

        if (format == OwnFormats.ExecutionTable)
            AddExecution(ExecutionCsv.Read(file, options), options.Context.Vocabulary);
        else if (format == OwnFormats.StatusTable)
            AddStatus(StatusCsv.Read(file, options));
        else if (format == OwnFormats.KernelText)
            AddStatus(KernelText.Read(file, options).ToStatus(Findings));
        else
            throw FileFormats.Refusal(file, format, Needed);
    }

    /// <summary>
    /// The format of a file whose columns have the user's own names, or whose name says what it is meant to be.
    /// </summary>
    private FileFormat? FormatByNames(string file, TextOptions options)
    {
        var name = HostSources.PlainName(file);
        if (KernelText.HasUsualName(file))
            return OwnFormats.KernelText;
        if (FileFormats.IsStructuredOrBinary(FileHead.Read(file)))
            return null;

        using var text = new TraceText(file, options.Encoding, _progress);
        if (
            name.StartsWith("status", StringComparison.Ordinal)
            || CsvHeader.IsIn(text.Head, StatusCsv.Columns, options.Columns)
        )
        {
            return OwnFormats.StatusTable;
        }

        var isNamedAsTable =
            name.StartsWith("execution", StringComparison.Ordinal) || Path.GetExtension(name) is ".csv" or ".tsv";
        return isNamedAsTable || CsvHeader.IsIn(text.Head, ExecutionCsv.Columns, options.Columns)
            ? OwnFormats.ExecutionTable
            : null;
    }

    private void AddStatus(StatusTrace status)
    {
        status.Tasks.ForEach(task => task.ReportLostSwitches(status.Path, Findings));
        Add(
            new(
                null,
                null,
                status.Path,
                status.Count,
                status.Span,
                Sorted(status.Tasks.SelectMany(task => task.Names.TakeLast(1)))
            )
        );
    }

    private void AddExecution(ExecutionTrace execution, Vocabulary vocabulary)
    {
        foreach (var thread in execution.Threads)
            new CallAssembly(thread.Name, execution.Path, vocabulary, Findings).Assemble(thread.Records);
        Add(
            new(
                null,
                null,
                execution.Path,
                execution.Count,
                execution.Span,
                Sorted(execution.Threads.Select(thread => thread.Name))
            )
        );
    }

    private void Add(SurveyedSource part)
    {
        Sources.Add(part);
        if (part.Events == 0)
        {
            Findings.Add(
                ErrorCode.TraceValue,
                new(part.Source),
                "there is no event here",
                "No model can be derived from this trace. Record or copy it again."
            );
        }
    }
}
