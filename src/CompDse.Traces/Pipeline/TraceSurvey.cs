using CompDse.Traces.Following;

namespace CompDse.Traces;

/// <summary>What is in traces or in any part of them, which model they give, and what is wrong with them.</summary>
internal sealed class TraceSurvey
{
    private TraceSurvey() { }

    public List<SurveyedSource> Sources { get; private set; } = [];

    /// <summary>The threads of a kernel trace that gives a model by itself.</summary>
    public List<SurveyedThread> Threads { get; } = [];

    public Findings Findings { get; } = new();

    /// <summary>The model that the path gives, without fitted schedulers, or null if it gives none.</summary>
    public Model? Model { get; private set; }

    /// <summary>
    /// Whether some source takes the path as it is. The findings then include those of its derivation.
    /// </summary>
    public bool IsWhole { get; private set; }

    public static TraceSurvey Of(string path, ReadProgress progress, DerivationOptions? options = null)
    {
        if (!Path.Exists(path))
        {
            var message = $"there is no such file or folder. Name {PartSurvey.Needed}.";
            throw new CompDseException(ErrorCode.TraceLayout, message, new(path));
        }

        var survey = new TraceSurvey();
        var unfitted = (options ?? new()) with { FitsSchedulers = false };
        survey.Model = ArchiveContent.Read(path, new(survey.Findings, progress), (input, context) =>
        {
            var model = survey.Read(input.Path, unfitted, context);
            survey.Sources = survey.Sources.ConvertAll(source => source with { Source = input.AsGiven(source.Source) });
            return model;
        });
        return survey;
    }

    private static CompDseException NothingIn(string folder)
    {
        // Only an archive brings a stored model here.
        if (Model.ExistsAt(folder))
            return new(ErrorCode.OtherFormat, "this is a derived model. Unpack it, and name its folder.", new(folder));

        var folders = FolderSearch.FoldersBelow(folder, TraceLayout.LevelsAboveAHost);
        var foreignFiles = folders.Select(TraceLayout.DescribeForeignFiles).FirstOrDefault(text => text != "");
        var message = $"there is no model or trace here. Name {PartSurvey.Needed}.{foreignFiles}";
        return new(ErrorCode.TraceLayout, message, new(folder));
    }

    private Model? Read(string path, DerivationOptions options, ReadContext context)
    {
        var source = ModelDerivation.SourceOf(path);
        IsWhole = source is not null;

        // A folder that is laid out is surveyed while it is derived.
        if (source is TraceFolderSource)
            return ModelDerivation.Derive(new TraceFolderSource(onRead: AddMode), path, options, context);

        // A file that describes a system has no events.
        if (source is ImportedSource)
            return ModelDerivation.Derive(source, path, options, context);

        if (source is KernelTraceSource)
            return ReadKernelTrace(path, options, context);

        AddPart(path, context);
        if (source is not null)
            return DeriveSurveyed(source, path, options, context);
        if (Sources.Count == 0)
            throw NothingIn(path);

        foreach (var warning in ModelDerivation.UnusedOptions(source: null, options, path))
            context.Findings.AddVerbatim(warning);
        return null;
    }

    /// <summary>
    /// The events of a trace that gives no model are still worth listing, so the error becomes a warning.
    /// </summary>
    private Model? DeriveSurveyed(IModelSource source, string path, DerivationOptions options, ReadContext context)
    {
        var findings = new Findings();
        try
        {
            return ModelDerivation.Derive(source, path, options, new(findings, context.Progress));
        }
        catch (CompDseException error) when (Sources.Count > 0)
        {
            findings.AddVerbatim(error.At(new(path)).Within("no model can be derived").Problem);
            return null;
        }
        finally
        {
            context.Findings.AppendUnseen(findings);
        }
    }

    // Only perf can read a binary recording, and it is run just once, for the derivation.
    private Model? ReadKernelTrace(string path, DerivationOptions options, ReadContext context)
    {
        var isOnePerfData = KernelTraceFiles.Find(path) is [{ IsPerfData: true }] && File.Exists(path);
        if (!isOnePerfData)
            AddPart(path, context);
        return DeriveSurveyed(new KernelTraceSource(onRead: AddHost), path, options, context);

        void AddHost(KernelTrace trace, KernelHistory history)
        {
            var threads = SurveyedThread.AllOf(trace.Host, history).ToList();
            Threads.AddRange(threads);
            var names = SurveyedSource.Sorted(threads.Select(surveyed => surveyed.Thread.Name));
            if (trace.IsPerfData)
                Sources.Add(new(Mode: null, trace.Host, trace.Path, history.Events.Count, history.Span, names));
        }
    }

    private void AddMode(TracedMode mode, ModeFolder folder)
    {
        foreach (var host in mode.Hosts)
        {
            var processes = mode.Processes.Where(process => process.Host == host);
            var names = SurveyedSource.Sorted(processes.Select(process => process.Name));
            var source = new SurveyedSource(
                Path.GetFileName(folder.Path),
                host.Name,
                host.ExecutionPath,
                host.ExecutionRecords,
                host.Span,
                names
            )
            {
                StatusEvents = host.StatusRecords,
            };
            Sources.Add(source);
        }
    }

    private void AddPart(string path, ReadContext context)
    {
        var part = new PartSurvey(context.Findings, context.Progress) { IsReadAsSaved = IsWhole };
        if (File.Exists(path))
            part.AddFile(path);
        else
            part.AddFolder(path);

        Sources.AddRange(part.Sources);
    }
}
