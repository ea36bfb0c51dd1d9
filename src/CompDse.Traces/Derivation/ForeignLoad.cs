namespace CompDse.Traces;

/// <summary>Warns if programs without trace points took much of the cores that the processes used. The model lacks their work.</summary>
internal static class ForeignLoad
{
    private const double NotableShare = 0.1;

    public static void Check(HostRecording host, List<MatchedProcess> processes, IReadOnlySet<StatusTask> matched, Findings findings)
    {
        var (span, others) = (host.Execution.Span, host.Status.Tasks.Where(task => !matched.Contains(task)).ToList());
        if (others.Count == 0 || span.Length <= 0)
            return;

        var cores = processes.SelectMany(process => process.Intervals).Where(interval => interval.IsRunning).Select(interval => interval.Core).ToHashSet();
        var loads = others.ConvertAll(task => (Name: task.Names.LastOrDefault(), Time: task.Intervals
            .Where(interval => interval.IsRunning && cores.Contains(interval.Core))
            .Sum(interval => (double)interval.TimeWithin(span))));
        if (loads.Sum(load => load.Time) / span.Length / cores.Count is > NotableShare and var share)
        {
            findings.Add(
                ErrorCode.ForeignLoad,
                new(host.Status.Path),
                $"programs without trace points, above all '{loads.MaxBy(load => load.Time).Name}', took {(int)Math.Round(100 * share)}% of the cores",
                "The model lacks their work, so its predictions may be too short. Trace them too, or record without them.");
        }
    }
}
