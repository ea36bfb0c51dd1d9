namespace CompDse.Traces.Ctf;

/// <summary>The CTF traces in a folder and below it. Their metadata is read only when it is needed.</summary>
internal sealed class CtfSession(string folder) : ITraceSession
{
    private const int MostEventsNamed = 5;

    private List<CtfTrace> Traces => field ??= CtfTrace.Below(folder);

    public TraceParts FindParts(TraceParts wanted, TracePoints tracePoints)
    {
        var parts = TraceParts.None;
        if (wanted.HasFlag(TraceParts.Execution) && TracesWithRecords(tracePoints).Count > 0)
            parts |= TraceParts.Execution;
        if (wanted.HasFlag(TraceParts.Status) && TracesWithSwitches().Count > 0)
            parts |= TraceParts.Status;
        return parts;
    }

    /// <summary>Decodes the events at once, since one trace may hold both parts.</summary>
    public TraceReaders Open(TraceParts chosen, TracePoints tracePoints, ReadContext context)
    {
        if (chosen == TraceParts.None)
        {
            ReportUnread(except: [], context.Findings);
            return new();
        }

        var givesExecution = chosen.HasFlag(TraceParts.Execution);
        var givesStatus = chosen.HasFlag(TraceParts.Status);
        var forExecution = givesExecution ? TracesWithRecords(tracePoints) : [];
        var forStatus = givesStatus ? TracesWithSwitches() : [];
        var used = forExecution.Union(forStatus).ToList();
        var ignored = Traces.Where(trace => trace.Class.EventNames.All(tracePoints.Ignores));
        ReportUnread(except: [.. used, .. ignored], context.Findings);

        var recording = new CtfRecording(folder, tracePoints, context);
        recording.Read(used);
        if (givesExecution)
            recording.ReportUnmatched(Traces);

        return new(
            Execution: givesExecution ? _ => recording.Execution : null,
            Status: givesStatus ? options => recording.Scheduler.ToStatus(options.Context.Findings) : null
        );
    }

    public string? ExplainMissingExecution(TracePoints tracePoints)
    {
        var names = Traces.SelectMany(trace => trace.Class.EventNames).Distinct().ToList();
        if (names.Count == 0)
            return null;

        var present = string.Join(", ", names.Take(MostEventsNamed));
        var expected = string.Join(" or ", tracePoints.EventNames);
        return $"this host has no execution.csv, and its CTF events ({present}, ...) do not include {expected}. "
            + $"If your trace points have their own names, describe them in {TracePoints.FileName}.";
    }

    // A user who has written rules means the traces to give records, even if the rules do not match.
    public bool IsOfHost(TracePoints tracePoints) =>
        Traces.Count > 0 && (tracePoints.UsersRules.Any() || TracesWithRecords(tracePoints).Count > 0);

    public SurveyedSource? Survey(Func<TracePoints?> readTracePoints, ReadContext context) =>
        Traces.Count == 0 ? null : CtfSurvey.Of(folder, Traces, readTracePoints(), context);

    private List<CtfTrace> TracesWithRecords(TracePoints tracePoints) =>
        Traces.FindAll(trace => trace.Class.EventNames.Any(tracePoints.HasRulesFor));

    private List<CtfTrace> TracesWithSwitches() => Traces.FindAll(trace => KernelFields.HasSwitches(trace.Class));

    private void ReportUnread(List<CtfTrace> except, Findings findings)
    {
        var traceFolders = FolderSearch.FilesBelow(folder, MetadataFile.Name).Select(Path.GetDirectoryName);
        foreach (var unread in traceFolders.Except(except.Select(trace => trace.Folder)))
        {
            findings.Add(
                ErrorCode.SkippedInput,
                new(unread),
                "this CTF trace is not read, as the host's execution records and status come from elsewhere",
                $"If it has events that the model needs, describe them in {TracePoints.FileName} "
                    + "and keep no execution.csv. Otherwise move it away."
            );
        }
    }
}
