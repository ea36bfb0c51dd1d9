namespace CompDse.Traces;

/// <summary>Checks that a host's status trace covers its execution trace. Where it does not, events would silently get no cycles.</summary>
internal static class StatusCoverage
{
    public static void Check(HostRecording host, Findings findings)
    {
        var (execution, status) = (host.Execution, host.Status);
        if (execution.Count == 0)
            return;

        var spans = $"the status trace covers {status.Span} and the execution trace {execution.Span}";
        if (status.Span.End < execution.Span.Start || status.Span.Start > execution.Span.End)
            throw Error(status, $"{spans}, so no event would have any cycles. Record both at once and on one clock (perf record -k mono).");

        var calls = execution.ByProcess.Values.Sum(records => records.Count);
        var outside = execution.ByProcess.Values.Sum(records => records.Count(record => record.Time < status.Span.Start || record.Time > status.Span.End));
        if (outside > Math.Max(10, calls / 100))
            throw Error(status, $"{spans}, so {outside} of {calls} records would have no cycles. If the file was cut off, copy it again; or trim both to one span.");
        if (outside > 0)
            findings.Add(ErrorCode.StatusCoverage, new(status.Path), $"{spans}, so {outside} records have no cycles", "Let the status tracer start first and stop last.");

        var unseen = execution.ByProcess.Keys.Where(name => !status.ByTask.ContainsKey(name)).Order(StringComparer.Ordinal).ToList();
        foreach (var name in unseen)
        {
            var cause = $"process '{name}' never runs in the status trace, whose nearest name is '{Spelling.Nearest(name, status.ByTask.Keys)}'";
            if (unseen.Count == execution.ByProcess.Count)
                throw Error(status, $"{cause}, and nor does any other. Use the same names in both traces.");
            findings.Add(ErrorCode.StatusCoverage, new(status.Path), cause, "Its events have no cycles. Use the same names in both traces.");
        }
    }

    private static CompDseException Error(StatusTrace status, string message) => new(ErrorCode.StatusCoverage, message, new(status.Path));
}
