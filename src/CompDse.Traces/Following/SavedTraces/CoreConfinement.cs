namespace CompDse.Traces.Following;

/// <summary>Finds out whether the chosen threads were held to some of a host's cores, as by taskset.</summary>
internal static class CoreConfinement
{
    /// <summary>A core counts as used if it had at least this share of the busiest core's work.</summary>
    private const double ShareOfAUsedCore = 0.01;

    /// <summary>The threads must have waited for a core for this share of their running time.</summary>
    private const double ShareOfNotableWaiting = 0.1;

    /// <summary>The kernel may take this many nanoseconds to move a waiting thread to an idle core.</summary>
    private const long LongestBalancing = 50_000_000;

    /// <returns>
    /// The number of cores that the threads used, if they waited for those while others were mostly idle.
    /// </returns>
    public static int? CountCores(KernelHistory history, List<RecordedThread> threads, Findings findings)
    {
        var turnsByCore = threads.SelectMany(thread => thread.Turns).GroupBy(turn => turn.Core);
        var timesByCore = turnsByCore.ToDictionary(turns => turns.Key, turns => turns.Sum(turn => (double)turn.Length));
        timesByCore.Remove(StatusInterval.InRunQueue, out var waiting);
        var running = timesByCore.Values.Sum();
        var leastTime = ShareOfAUsedCore * timesByCore.Values.Max();
        var used = timesByCore.Values.Count(time => time >= leastTime);

        var otherWork = history.Threads.All.Sum(thread => (double)thread.RunningTime) - running;
        var hadIdleCores = 2 * otherWork < (history.Coverage.CoreCount - used) * (double)history.Span.Length;
        if (!hadIdleCores || waiting < Math.Max(LongestBalancing, ShareOfNotableWaiting * running))
            return null;

        findings.Add(
            ErrorCode.KernelTraceAssumption,
            new(history.Log.Path),
            $"the chosen threads waited for {Wording.Count(used, "core")}, although the trace shows {history.Coverage.CoreCount}",
            "They seem to be confined, as by taskset, so the host has only those cores. Set \"cores\" in host.json if not."
        );
        return used;
    }
}
