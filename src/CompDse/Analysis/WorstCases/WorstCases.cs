namespace CompDse;

/// <summary>The worst cases that a search found, beside their upper bounds. Its text is a summary.</summary>
public sealed partial class WorstCases
{
    /// <summary>Each point of the curve has at least this many times the runs of the point before it.</summary>
    private const double CurveSpacing = 1.05;

    internal WorstCases(WorstCasePlan plan, List<IslandResult> islands)
    {
        var receptionCount = plan.Table.Receptions.Count;
        var archive = MergeArchives(islands, receptionCount);
        var histograms = MergeHistograms(islands, receptionCount);

        Plan = plan;
        Islands = islands.Count;
        Amtt = new(archive.Amtt);
        Runs = islands.Sum(island => island.Curve[^1].Runs);
        Curve = ThinOutCurve(islands[0].Curve, total: new(Runs, archive.Amtt));
        Receptions =
        [
            .. archive.Records.Select(
                (record, index) => new ReceptionResult(index, record, plan.Bounds[index], histograms)
            ),
        ];
    }

    /// <summary>One result for each of <see cref="FlowSet.Receptions"/>.</summary>
    public IReadOnlyList<ReceptionResult> Receptions { get; }

    /// <summary>
    /// The aggregated maximal traversal times: the sum of all observed latencies, by which methods are compared.
    /// </summary>
    public Duration Amtt { get; }

    /// <summary>The number of runs, which is less than the budget if every reception reached its bound.</summary>
    public long Runs { get; }

    /// <summary>
    /// How the AMTT grew with the runs. With several islands, the curve is that of the first island, followed by the
    /// total of all.
    /// </summary>
    public IReadOnlyList<(long Runs, Duration Amtt)> Curve { get; }

    internal WorstCasePlan Plan { get; }

    /// <summary>The number of islands whose results were merged.</summary>
    internal int Islands { get; }

    /// <summary>Whether the results come from running stored conditions, and not from a search.</summary>
    internal bool IsReplay { get; init; }

    private static WorstCaseArchive MergeArchives(List<IslandResult> islands, int receptionCount)
    {
        var merged = new WorstCaseArchive(receptionCount);
        foreach (var island in islands)
        {
            for (var reception = 0; reception < receptionCount; reception++)
                merged.Offer(reception, island.Archive.Records[reception]);
        }

        return merged;
    }

    private static LatencyHistograms? MergeHistograms(List<IslandResult> islands, int receptionCount)
    {
        if (islands[0].Histograms is null)
            return null;

        var merged = new LatencyHistograms(receptionCount);
        foreach (var histograms in islands.Select(island => island.Histograms).OfType<LatencyHistograms>())
        {
            for (var reception = 0; reception < receptionCount; reception++)
            {
                foreach (var bin in histograms.BinsOf(reception))
                    merged.Add(reception, bin);
            }
        }

        return merged;
    }

    /// <summary>Keeps enough points for a chart with a logarithmic axis of runs, and ends with the total.</summary>
    private static IReadOnlyList<(long Runs, Duration Amtt)> ThinOutCurve(List<AmttPoint> points, AmttPoint total)
    {
        var curve = new List<(long Runs, Duration Amtt)>();
        var runsOfNextPoint = 0.0;
        foreach (var point in points)
        {
            if (point.Runs >= runsOfNextPoint && point.Runs < total.Runs)
            {
                curve.Add((point.Runs, new Duration(point.Amtt)));
                runsOfNextPoint = point.Runs * CurveSpacing;
            }
        }

        return [.. curve, (total.Runs, new Duration(total.Amtt))];
    }
}
