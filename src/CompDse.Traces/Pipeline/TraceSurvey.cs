namespace CompDse.Traces;

/// <summary>What is in a folder of traces, or in any part of one, and what is wrong with it.</summary>
internal sealed class TraceSurvey
{
    private TraceSurvey() { }

    public List<SurveyedSource> Sources { get; } = [];

    public Findings Findings { get; } = new();

    /// <summary>Whether the path is a whole folder of traces. The findings are then those of its derivation.</summary>
    public bool IsDerivable { get; private set; }

    public static TraceSurvey Of(string path, ReadProgress progress)
    {
        if (!File.Exists(path) && !Directory.Exists(path))
        {
            var message = $"there is no such file or folder. Name {PartSurvey.Needed}.";
            throw new CompDseException(ErrorCode.TraceLayout, message, new(path));
        }

        var survey = new TraceSurvey();
        if (Directory.Exists(path) && TraceLayout.IsFolderOfTraces(path))
            survey.AddFolderOfTraces(path, progress);
        else
            survey.AddPart(path, progress);

        if (survey.Sources.Count == 0)
            throw NothingIn(path);

        return survey;
    }

    private static CompDseException NothingIn(string folder)
    {
        var folders = FolderSearch.FoldersBelow(folder, TraceLayout.LevelsAboveAHost);
        var foreignFiles = folders.Select(TraceLayout.DescribeForeignFiles).FirstOrDefault(text => text != "");
        var message = $"there is no model or trace here. Name {PartSurvey.Needed}.{foreignFiles}";
        return new(ErrorCode.TraceLayout, message, new(folder));
    }

    private void AddFolderOfTraces(string root, ReadProgress progress)
    {
        new TraceFolderSource(onRead: AddMode).Derive(root, new() { FitsSchedulers = false }, new(Findings, progress));
        IsDerivable = true;
    }

    private void AddMode(TracedMode mode)
    {
        foreach (var host in mode.Hosts)
        {
            var processes = mode.Processes.Where(process => process.Host == host);
            var names = SurveyedSource.Sorted(processes.Select(process => process.Name));
            var source = new SurveyedSource(
                mode.Name,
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

    private void AddPart(string path, ReadProgress progress)
    {
        var part = new PartSurvey(Findings, progress);
        if (File.Exists(path))
            part.AddFile(path);
        else
            part.AddFolder(path);

        Sources.AddRange(part.Sources);
    }
}
