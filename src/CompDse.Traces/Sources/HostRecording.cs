namespace CompDse.Traces;

/// <summary>All that was recorded on one host in one mode. Its two traces are on one clock.</summary>
internal sealed record HostRecording(string Name, HostFile Settings, ExecutionTrace Execution, StatusTrace Status)
{
    public static HostRecording Read(HostFolder host, ReadContext context)
    {
        var modeFolder = Path.GetDirectoryName(host.Path)!;
        var rootFolder = Path.GetDirectoryName(modeFolder)!;
        var settings = HostFile.Read(host.Path);
        var sources = new HostSources(host.Path);
        var tracePoints = TracePoints.Read(host.Path, modeFolder, rootFolder);

        sources.ReportSurplusFiles(context.Findings);
        sources.ReportMisnamedFiles(context.Findings);
        settings.ReportRecordingProblems(context.Findings);
        var readers = sources.Open(tracePoints, context);

        // The status is read on another thread, so it gets findings of its own.
        var executionOptions = new ReadOptions(settings.Encoding, tracePoints.Columns, context);
        var statusOptions = executionOptions.WithNewFindings();
        ExecutionTrace execution = null!;
        StatusTrace status = null!;
        SideBySide.Run(
            () => execution = readers.Execution!(executionOptions),
            () => status = readers.Status!(statusOptions)
        );
        context.Findings.Append(statusOptions.Context.Findings);

        PutOnOneClock(execution, status);
        if (settings.SchedulerEventCost > 0)
            status.TakeOutEventCost(settings.SchedulerEventCost);
        return new(host.Name, settings, execution, status);
    }

    /// <summary>
    /// Moves the status trace to the execution trace's clock, if the two count from different origins.
    /// </summary>
    private static void PutOnOneClock(ExecutionTrace execution, StatusTrace status)
    {
        var statusOrigin = status.Time.Origin ?? 0;
        var executionOrigin = execution.Time.Origin ?? 0;
        var haveOneClock = status.Time.ClockId is not null && status.Time.ClockId == execution.Time.ClockId;
        if (statusOrigin == executionOrigin || haveOneClock)
            return;

        // LTTng's clock without its origin is CLOCK_MONOTONIC, which perf and ftrace can use too. Other traces count
        // from 1970. So where only one trace has an origin, the overlap of the two shows which is the case.
        var statusSpan = status.Span;
        var executionSpan = execution.Span;
        var bothHaveOrigins = statusOrigin != 0 && executionOrigin != 0;
        if (!bothHaveOrigins && statusSpan.Overlaps(executionSpan))
            return;

        var shift = statusOrigin - executionOrigin;
        if (statusSpan.Overlaps(executionSpan, shiftedBy: shift))
            status.Shift(shift);
    }
}
