using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>All that was recorded on one host in one mode. Its two traces are on one clock.</summary>
internal sealed record HostRecording(string Name, HostFile Settings, ExecutionTrace Execution, StatusTrace Status)
{
    public static HostRecording Read(HostFolder host, ReadContext context)
    {
        var mode = Path.GetDirectoryName(host.Path)!;
        var settings = HostFile.Read(host.Path);
        var sources = HostSources.In(host.Path);
        var tracePoints = TracePoints.Read(host.Path, mode, Path.GetDirectoryName(mode)!);
        var executionFile = Only(sources.ExecutionTables, context.Findings);
        var statusFile = Only([.. sources.StatusTables, .. sources.KernelTexts], context.Findings);
        sources.ReportMisnamed(context.Findings);
        if (settings.LostEvents > 0)
            context.Findings.Lost(settings.Location, settings.LostEvents, "event");
        foreach (var warning in settings.Warnings)
            context.Findings.Repeat(new(ErrorCode.Recording, warning, settings.Location));

        var ctf = ReadCtf(sources, tracePoints, context);

        // The status is read on another thread, so it gets findings of its own.
        var text = new TextOptions(settings.Encoding, tracePoints.Columns, context);
        var aside = text with { Context = new(new(), context.Progress) };
        var execution = ctf.Execution;
        StatusTrace status = null!;
        SideBySide.Run(
            () => execution = executionFile is null ? execution : ExecutionCsv.Read(executionFile, text),
            () => status = ReadStatus()
        );
        context.Findings.Append(aside.Context.Findings);
        PutOnOneClock(execution, status);
        return new(host.Name, settings, execution, status);

        StatusTrace ReadStatus()
        {
            if (sources.StatusTables.Count > 0)
                return StatusCsv.Read(statusFile!, aside);
            var log = statusFile is null ? ctf.Scheduler : KernelText.Read(statusFile, aside);
            return log.ToStatus(aside.Context.Findings);
        }
    }

    private static string? Only(List<string> files, Findings findings)
    {
        foreach (var spare in files.Skip(1))
        {
            findings.Add(
                ErrorCode.TraceLayout,
                new(spare),
                $"this file is not read, as {Path.GetFileName(files[0])} is",
                "Keep only one of them here."
            );
        }
        return files.FirstOrDefault();
    }

    /// <summary>Reads from the host's CTF traces whatever its text files do not give.</summary>
    private static CtfRecording ReadCtf(HostSources sources, TracePoints tracePoints, ReadContext context)
    {
        var needsExecution = sources.ExecutionTables is [];
        var needsStatus = sources is { StatusTables: [], KernelTexts: [] };
        var traces = needsExecution || needsStatus ? CtfTrace.Below(sources.Folder) : [];
        var forExecution = needsExecution ? traces.FindAll(tracePoints.GivesRecordsIn) : [];
        var forStatus = needsStatus ? traces.FindAll(trace => CtfRecording.HasSwitches(trace.Class)) : [];
        if (needsExecution && forExecution is [])
            throw sources.NoExecution(traces, tracePoints);
        if (needsStatus && forStatus is [])
            throw sources.NoStatus();

        var used = forExecution.Union(forStatus).ToList();
        var settled = used.Concat(traces.Where(trace => trace.Class.Events.All(tracePoints.Ignores)))
            .Select(trace => trace.Folder);
        foreach (
            var folder in TraceLayout
                .FilesBelow(sources.Folder, MetadataFile.Name)
                .Select(Path.GetDirectoryName)
                .Except(settled)
        )
        {
            context.Findings.Add(
                ErrorCode.SkippedInput,
                new(folder),
                "this CTF trace is not read, as the host's execution records and status come from elsewhere",
                $"If it has events that the model needs, describe them in {TracePoints.FileName} and keep no execution.csv. Otherwise move it away."
            );
        }

        var ctf = new CtfRecording(sources.Folder, tracePoints, context);
        ctf.Read(used);
        if (needsExecution)
            ctf.ReportUnmatched(traces);
        return ctf;
    }

    // LTTng's clock without its origin is CLOCK_MONOTONIC, which perf and ftrace can use too. Other traces count from
    // 1970.
    private static void PutOnOneClock(ExecutionTrace execution, StatusTrace status)
    {
        var byOrigins = (status.Time.Origin ?? 0) - (execution.Time.Origin ?? 0);
        var areOneClock = status.Time.ClockId is not null && status.Time.ClockId == execution.Time.ClockId;
        if (byOrigins == 0 || areOneClock)
            return;

        var span = status.Span;
        var target = execution.Span;
        var bothHaveOrigins = status.Time.Origin is not (null or 0) && execution.Time.Origin is not (null or 0);
        if ((!bothHaveOrigins && span.Overlaps(target)) || !span.Overlaps(target, shiftedBy: byOrigins))
            return;

        foreach (var intervals in status.Tasks.Select(task => task.Intervals))
        {
            for (var at = 0; at < intervals.Count; at++)
            {
                var start = Period.Shifted(intervals[at].Start, byOrigins, new(status.Path));
                var end = Period.Shifted(intervals[at].End, byOrigins, new(status.Path));
                intervals[at] = intervals[at] with { Start = start, End = end };
            }
        }
    }
}
