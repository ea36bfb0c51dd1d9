namespace CompDse.Traces;

/// <summary>
/// Checks that a host's status trace covers its execution trace. Where it does not, events would silently get no
/// cycles.
/// </summary>
internal static class StatusCoverage
{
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
        var at = new Location(host.Status.Path);
        var spans = $"the status trace covers {status} and the execution trace {execution}";
        if (!status.Overlaps(execution))
        {
            throw Error(
                $"{spans}, so no event would have any cycles. Record both at once and on one clock (perf record -k mono)."
            );
        }
        if (processes.TrueForAll(process => process.Intervals.Count == 0))
        {
            var nearest = host.Status.NearestName(processes[0].Name);
            throw Error(
                $"no process runs at its records, so no event would have any cycles; the nearest name to '{processes[0].Name}' is '{nearest}'. "
                    + "Use the same names and one clock (perf record -k mono) in both traces."
            );
        }

        var records = processes.Sum(process => process.Records.Count);
        var outside = processes.Sum(process =>
            process.Records.Count(record => record.Time < status.Start || record.Time > status.End)
        );
        if (outside > Math.Max(10, records / 4))
        {
            throw Error(
                $"{spans}, so {outside} of {records} records would have no cycles. If the file was cut off, copy it again; or trim both to one span."
            );
        }
        if (outside > 0)
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                at,
                $"{spans}, so {outside} of {records} records have no cycles",
                "Let the status tracer start first and stop last."
            );
        }

        // An execution trace that is cut off at the end of a line shows in nothing else.
        var running = processes.SelectMany(process => process.Intervals).Where(interval => interval.IsRunning);
        var (within, after) = running.Aggregate((Within: 0.0, After: 0.0), (sum, interval) =>
            (
                sum.Within + interval.TimeWithin(execution),
                sum.After + interval.TimeWithin(new(execution.End, status.End))
            )
        );
        if (after > within / 4)
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                new(host.Execution.Path),
                $"the processes run for another {Period.Seconds((long)after)} s after the last record here, and for {Period.Seconds((long)within)} s up to it",
                "If the file was cut off, the model lacks the rest of their events: copy it again."
            );
        }

        CompDseException Error(string message) => new(ErrorCode.StatusCoverage, message, at);
    }
}
