namespace CompDse.Traces;

/// <summary>
/// Checks that a host's status trace covers its execution trace. Where it does not, events would silently get no
/// cycles.
/// </summary>
internal static class StatusCoverage
{
    /// <summary>Derivation stops if more than one in this many records lies outside the status trace.</summary>
    private const int RecordsPerUncovered = 4;

    /// <summary>
    /// Up to this many records outside the status trace are only a warning, however short the trace is.
    /// </summary>
    private const int AlwaysToleratedRecords = 10;

    /// <summary>
    /// An execution trace looks cut off if its processes run on for more than this share of their traced running time.
    /// </summary>
    private const double SuspiciousShare = 0.25;

    public static void Check(HostRecording host, List<MatchedProcess> processes, Findings findings)
    {
        if (processes.Count == 0)
        {
            findings.Add(
                ErrorCode.TraceValue,
                new(host.Execution.Path),
                "there is no execution record here",
                "The host gets no process in this mode."
            );
            return;
        }

        var execution = host.Execution.Span;
        var status = host.Status.Span;
        if (!status.Overlaps(execution))
        {
            throw Error(
                host,
                $"{Describe(status, execution)}, so no event would have any cycles. "
                    + "Record both at once and on one clock (perf record -k mono)."
            );
        }

        CheckThatAProcessRuns(host, processes);
        CheckRecordsOutside(status, host, processes, findings);
        CheckForCutOffExecution(status, host, processes, findings);
    }

    private static void CheckThatAProcessRuns(HostRecording host, List<MatchedProcess> processes)
    {
        if (processes.Exists(process => process.Intervals.Count > 0))
            return;

        var nearest = host.Status.NearestName(processes[0].Name);
        throw Error(
            host,
            "no process runs at its records, so no event would have any cycles; "
                + $"the nearest name to '{processes[0].Name}' is '{nearest}'. "
                + "Use the same names and one clock (perf record -k mono) in both traces."
        );
    }

    private static void CheckRecordsOutside(
        Period status,
        HostRecording host,
        List<MatchedProcess> processes,
        Findings findings
    )
    {
        var outside = processes.Sum(process => process.Records.Count(IsOutside));
        if (outside == 0)
            return;

        var records = processes.Sum(process => process.Records.Count);
        var spans = Describe(status, host.Execution.Span);
        if (outside > Math.Max(AlwaysToleratedRecords, records / RecordsPerUncovered))
        {
            throw Error(
                host,
                $"{spans}, so {outside} of {records} records would have no cycles. "
                    + "If the file was cut off, copy it again; or trim both to one span."
            );
        }

        findings.Add(
            ErrorCode.StatusCoverage,
            new(host.Status.Path),
            $"{spans}, so {outside} of {records} records have no cycles",
            "Let the status tracer start first and stop last."
        );

        bool IsOutside(ExecutionRecord record) => record.Time < status.Start || record.Time > status.End;
    }

    // If an execution trace is cut off at the end of a line, the only sign is that its processes go on running.
    private static void CheckForCutOffExecution(
        Period status,
        HostRecording host,
        List<MatchedProcess> processes,
        Findings findings
    )
    {
        var execution = host.Execution.Span;
        var afterExecution = new Period(execution.End, status.End);
        var timeWithin = 0.0;
        var timeAfter = 0.0;
        var intervals = processes.SelectMany(process => process.Intervals);
        foreach (var interval in intervals.Where(interval => interval.IsRunning))
        {
            timeWithin += interval.TimeWithin(execution);
            timeAfter += interval.TimeWithin(afterExecution);
        }

        if (timeAfter > SuspiciousShare * timeWithin)
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                new(host.Execution.Path),
                $"the processes run for another {Period.Seconds((long)timeAfter)} s after the last record "
                    + $"here, and for {Period.Seconds((long)timeWithin)} s up to it",
                "If the file was cut off, the model lacks the rest of their events: copy it again."
            );
        }
    }

    private static string Describe(Period status, Period execution) =>
        $"the status trace covers {status} and the execution trace {execution}";

    private static CompDseException Error(HostRecording host, string message) =>
        new(ErrorCode.StatusCoverage, message, new Location(host.Status.Path));
}
