using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>A host of a mode, or one file or CTF session that was inspected by itself.</summary>
/// <param name="Mode">Null outside a folder of traces.</param>
/// <param name="Host">Null if it is not known.</param>
/// <param name="Source">The file or folder of its events.</param>
/// <param name="Events">How many that has.</param>
/// <param name="Span">On the clock of the source or the mode.</param>
/// <param name="Processes">Their names.</param>
internal sealed record SurveyedSource(string? Mode, string? Host, string Source, long Events, Period Span, List<string> Processes)
{
    public long? StatusEvents { get; init; }

    public SortedDictionary<string, long> EventsByName { get; init; } = [];
}

/// <summary>What is in a folder of traces, or in any part of one, and what is wrong with it.</summary>
internal sealed class TraceSurvey
{
    public List<SurveyedSource> Sources { get; } = [];

    public Findings Findings { get; } = new();

    public static TraceSurvey Of(string path, ReadProgress progress)
    {
        var survey = new TraceSurvey();
        if (File.Exists(path) && Path.GetFileName(path) == MetadataFile.Name)
            survey.AddFolder(Path.GetDirectoryName(Path.GetFullPath(path))!, progress);
        else if (File.Exists(path))
            survey.AddFile(path, progress);
        else if (IsLaidOut(path))
            TraceLayout.Scan(path).ForEach(mode => survey.AddMode(TracedMode.Read(mode, new(survey.Findings, progress))));
        else if (Directory.Exists(path))
            survey.AddFolder(path, progress);

        return survey.Sources.Count > 0 ? survey : throw new CompDseException(
            ErrorCode.TraceLayout, $"there is {(Path.Exists(path) ? "no model or trace here" : "no such file or folder")}. "
            + "Name a model, a folder of traces, or one trace.", new(path));
    }

    // An LTTng session has two levels of folders too.
    private static bool IsLaidOut(string path) => Directory.Exists(path)
        && TraceLayout.Subfolders(path).Where(mode => Path.GetFileName(mode) is not ("ust" or "kernel" or "archives")).SelectMany(TraceLayout.Subfolders)
            .Any(host =>
            Path.GetFileName(host) is not ("ust" or "kernel") && (!HostSources.In(host).IsEmpty || HasBothInCtf(host, path)));

    private static bool HasBothInCtf(string host, string root) => CtfTrace.Below(host) is var traces && traces.Exists(CtfRecording.HasSwitches)
        && TracePoints.Read(host, Path.GetDirectoryName(host)!, root).Events.Intersect(traces.SelectMany(trace => trace.Class.Events).Select(kind => kind.Name))
            .Any();

    private static List<string> Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];

    private void AddMode(TracedMode mode) => Sources.AddRange(mode.Hosts.Select(host => new SurveyedSource(
        mode.Name, host.Name, host.ExecutionPath, host.ExecutionRecords, host.Span, Sorted(
            mode.Processes.Where(process => process.Host == host).Select(process => process.Name)))
    {
        StatusEvents = host.StatusRecords,
    }));

    private void AddFolder(string folder, ReadProgress progress)
    {
        foreach (var sources in TraceLayout.Subfolders(folder).Prepend(folder).Select(HostSources.In))
        {
            foreach (var file in sources.ExecutionTables.Concat(sources.StatusTables).Concat(sources.KernelTexts))
                AddFile(file, progress);
        }

        if (CtfTrace.Below(folder) is { Count: > 0 } traces)
            AddCtf(folder, traces, progress);
    }

    private void AddFile(string file, ReadProgress progress)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        var options = new TextOptions(HostFile.Read(folder).Encoding, TracePoints.Read(folder).Columns, new(Findings, progress));
        var isKernelText = KernelText.IsIn(file);
        using var text = new TraceText(file, options.Encoding, progress);
        if (isKernelText || HostSources.PlainName(file).StartsWith("status", StringComparison.Ordinal)
            || CsvHeader.IsIn(text.Head, StatusCsv.Columns, options.Columns))
        {
            var status = isKernelText ? KernelText.Read(file, options).ToStatus(Findings) : StatusCsv.Read(file, options);
            status.Tasks.ForEach(task => task.ReportLostSwitches(file, Findings));
            Sources.Add(new(null, null, file, status.Count, status.Span, Sorted(status.Tasks.SelectMany(task => task.Names.TakeLast(1)))));
            return;
        }

        var execution = ExecutionCsv.Read(file, options);
        foreach (var thread in execution.Threads)
            new CallAssembly(thread.Name, file, options.Context.Vocabulary, Findings).Assemble(thread.Records);
        Sources.Add(new(null, null, file, execution.Count, execution.Span, Sorted(execution.Threads.Select(thread => thread.Name))));
    }

    private void AddCtf(string folder, List<CtfTrace> traces, ReadProgress progress)
    {
        var (counts, names, span) = (new Dictionary<EventClass, Tally>(ReferenceEqualityComparer.Instance), new NameTable<string>(name => name), Period.Empty);
        foreach (var e in CtfTrace.Events(traces, progress, Findings))
        {
            var tally = counts.TryGetValue(e.Class, out var known) ? known
                : counts[e.Class] = new(Array.Find(["procname", "next_comm"], field => e.Fields.Find(field) != DecodedFields.None));
            tally.Count++;
            span = span.Including(new(e.Time + e.Clock.Origin, e.Time + e.Clock.Origin));
            if (tally.NameField is not null && e.Fields.Find(tally.NameField) is not DecodedFields.None and var at)
                _ = names[e.Text(e.Fields[at])];
        }

        var hosts = Sorted(traces.SelectMany(trace => trace.Class.Environment).Where(entry => entry.Key is "hostname" or "host").Select(entry => entry.Value));
        Sources.Add(new(null, hosts.Count > 0 ? string.Join(", ", hosts) : null, folder, counts.Values.Sum(tally => tally.Count), span, Sorted(names.Values))
        {
            EventsByName = new(
                counts.GroupBy(entry => entry.Key.Name).ToDictionary(kind => kind.Key, kind => kind.Sum(entry => entry.Value.Count)), StringComparer.Ordinal),
        });
    }

    private sealed class Tally(string? nameField)
    {
        public string? NameField => nameField;

        public long Count { get; set; }
    }
}
