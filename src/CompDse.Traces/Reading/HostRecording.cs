using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>All that was recorded on one host in one mode. Its two traces are on one clock.</summary>
internal sealed record HostRecording(string Name, HostFile Settings, ExecutionTrace Execution, StatusTrace Status)
{
    public static HostRecording Read(HostFolder host, ReadContext context)
    {
        var mode = Path.GetDirectoryName(host.Path)!;
        var (settings, sources) = (HostFile.Read(host.Path), HostSources.In(host.Path));
        var tracePoints = TracePoints.Read(host.Path, mode, Path.GetDirectoryName(mode)!);
        var text = new TextOptions(settings.Encoding, tracePoints.Columns, context);
        var (executionFile, statusFile) = (Only(sources.ExecutionTables), Only([.. sources.StatusTables, .. sources.KernelTexts]));

        if (settings.LostEvents > 0)
            context.Findings.Lost(settings.Location, settings.LostEvents, "event");

        var traces = executionFile is null || statusFile is null ? CtfTrace.Below(host.Path) : [];
        var forExecution = executionFile is null ? traces.FindAll(trace => trace.Class.Events.Any(kind => tracePoints.RulesFor(kind.Name).Count > 0)) : [];
        var forStatus = statusFile is null ? traces.FindAll(CtfRecording.HasSwitches) : [];
        if (executionFile is null && forExecution.Count == 0)
            throw sources.NoExecution(traces, tracePoints);
        if (statusFile is null && forStatus.Count == 0)
            throw sources.NoStatus();

        var ctf = new CtfRecording(host.Path, tracePoints, context);
        ctf.Read(forExecution.Union(forStatus));
        var aside = text with { Context = new(new(), context.Progress) };
        var (execution, status) = (ctf.Execution, default(StatusTrace)!);
        SideBySide.Run(
            () => execution = executionFile is null ? execution : ExecutionCsv.Read(executionFile, text),
            () => status = statusFile is null ? ctf.Scheduler.ToStatus(aside.Context.Findings)
                : sources.StatusTables.Count > 0 ? StatusCsv.Read(statusFile, aside)
                : KernelText.Read(statusFile, aside).ToStatus(aside.Context.Findings));
        context.Findings.Append(aside.Context.Findings);
        PutOnOneClock(execution, status);
        return new(host.Name, settings, execution, status);

        string? Only(List<string> files)
        {
            foreach (var spare in files.Skip(1))
            {
                context.Findings.Add(
                    ErrorCode.TraceLayout, new(spare), $"this file is not read, as {Path.GetFileName(files[0])} is", "Keep only one of them here.");
            }

            return files.FirstOrDefault();
        }
    }

    // LTTng's clock without its origin is CLOCK_MONOTONIC, which perf and ftrace can use too. Other traces count from 1970.
    private static void PutOnOneClock(ExecutionTrace execution, StatusTrace status)
    {
        var byOrigins = (status.Time.Origin ?? 0) - (execution.Time.Origin ?? 0);
        var areOneClock = status.Time.ClockId is not null && status.Time.ClockId == execution.Time.ClockId;
        if (byOrigins == 0 || areOneClock)
            return;

        var (span, target) = (status.Span, execution.Span);
        var bothHaveOrigins = status.Time.Origin is not (null or 0) && execution.Time.Origin is not (null or 0);
        if ((!bothHaveOrigins && span.Overlaps(target)) || !span.Overlaps(target, shiftedBy: byOrigins))
            return;

        foreach (var intervals in status.Tasks.Select(task => task.Intervals))
        {
            for (var at = 0; at < intervals.Count; at++)
            {
                var (start, end) = (Period.Shifted(intervals[at].Start, byOrigins, new(status.Path)), Period.Shifted(
                    intervals[at].End, byOrigins, new(status.Path)));
                intervals[at] = intervals[at] with { Start = start, End = end };
            }
        }
    }
}
