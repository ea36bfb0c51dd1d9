namespace CompDse;

/// <summary>A worst case run again, with what was released around it and what the ports on its route sent.</summary>
internal sealed record Replay(ReceptionResult Result, List<Release> Releases, List<Transmission> Transmissions)
{
    /// <summary>
    /// Of a long run only the end is kept: this many of the network's longest latencies before the message, which is
    /// more than can bear on it.
    /// </summary>
    private const int LatenciesBefore = 10;

    /// <summary>Cases of one run share it, so a long run is repeated once for all.</summary>
    public static List<Replay> Of(WorstCases cases, IEnumerable<ReceptionResult> chosen)
    {
        var table = cases.Plan.Table;
        var memory = LatenciesBefore * cases.Receptions.Max(result => result.Record.Latency);
        var run = new FlowRun(table) { Releases = [] };
        var replays = new Dictionary<ReceptionResult, Replay>();
        var all = chosen.ToList();
        foreach (var edge in all.SelectMany(result => result.Reception.Legs).Select(table.EdgeOf))
            run.Engine.Watch(edge, true);

        foreach (var ofOneRun in all.GroupBy(result => result.Conditions))
        {
            run.Reset(ofOneRun.Key);
            run.Releases.Clear();
            foreach (var result in ofOneRun.OrderBy(result => result.ReceivedAt))
            {
                var from = result.Record.Sent - memory;
                var end = result.ReceivedAt.TotalPicoseconds;
                while (run.Now < end)
                {
                    run.RunUntil(Math.Min(end, run.Now + memory));
                    run.Releases.RemoveAll(release => release.Time < run.Now - (2 * memory));
                    run.Engine.Log.RemoveAll(entry => entry.End < run.Now - (2 * memory));
                }

                var edges = result.Reception.Legs.Select(table.EdgeOf).ToHashSet();
                replays[result] = new(
                    result,
                    run.Releases.FindAll(release => release.Time >= from),
                    run.Engine.Log.FindAll(entry => edges.Contains(table.EdgeOf(entry.Frame.Leg)))
                );
            }
        }

        return all.ConvertAll(result => replays[result]);
    }

    public bool IsWorst(Frame frame) => frame.Message == Result.Reception.Stream && frame.Sent == Result.Record.Sent;
}
