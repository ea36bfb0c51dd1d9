namespace CompDse;

/// <summary>A worst case that was run again with logging, so that it can be drawn or exported.</summary>
/// <param name="Result">The worst case.</param>
/// <param name="Releases">What all flows released from some time before the worst message until its reception.</param>
/// <param name="Transmissions">What the ports on the reception's route sent around that time.</param>
internal sealed record Replay(ReceptionResult Result, List<Release> Releases, List<Transmission> Transmissions)
{
    /// <summary>
    /// A replay reaches back from its message by this many times the network's longest latency. Nothing earlier can
    /// affect the message, and a long run has too many frames to keep them all.
    /// </summary>
    private const int LatenciesOfHistory = 10;

    /// <summary>Replays each chosen worst case. Cases that come from one run share one repetition of it.</summary>
    public static List<Replay> Of(WorstCases cases, IEnumerable<ReceptionResult> chosen)
    {
        var table = cases.Plan.Table;
        var history = LatenciesOfHistory * cases.Receptions.Max(result => result.Record.Latency);
        var results = chosen.ToList();

        var run = new FlowRun(table) { Releases = [] };
        foreach (var leg in results.SelectMany(result => result.Reception.Legs))
            run.Engine.Watch(table.EdgeOf(leg), true);

        var replays = new Dictionary<ReceptionResult, Replay>();
        foreach (var resultsOfRun in results.GroupBy(result => result.Conditions))
        {
            run.Reset(resultsOfRun.Key);
            run.Releases.Clear();
            foreach (var result in resultsOfRun.OrderBy(result => result.ReceivedAt))
            {
                RunAndTrimLogs(run, result.ReceivedAt.TotalPicoseconds, history);
                replays[result] = CopyFromLogs(run, table, result, history);
            }
        }

        return results.ConvertAll(result => replays[result]);
    }

    /// <summary>Whether a frame belongs to the message that had the worst latency.</summary>
    public bool IsWorst(Frame frame) => frame.Message == Result.Reception.Stream && frame.Sent == Result.Record.Sent;

    /// <summary>Simulates in steps, and after each step drops the entries that no replay can need any more.</summary>
    private static void RunAndTrimLogs(FlowRun run, long end, long history)
    {
        while (run.Now < end)
        {
            run.RunUntil(Math.Min(end, run.Now + history));

            // The history counts from when the message was sent, which is less than one history before its reception.
            var oldestNeeded = run.Now - (2 * history);
            run.Releases!.RemoveAll(release => release.Time < oldestNeeded);
            run.Engine.Log.RemoveAll(transmission => transmission.End < oldestNeeded);
        }
    }

    private static Replay CopyFromLogs(FlowRun run, FlowTable table, ReceptionResult result, long history)
    {
        var earliestRelease = result.Record.Sent - history;
        var releases = run.Releases!.FindAll(release => release.Time >= earliestRelease);

        var edges = result.Reception.Legs.Select(table.EdgeOf).ToHashSet();
        var transmissions = run.Engine.Log.FindAll(entry => edges.Contains(table.EdgeOf(entry.Frame.Leg)));
        return new(result, releases, transmissions);
    }
}
