namespace CompDse;

/// <summary>What is known of a deadline.</summary>
public enum DeadlineVerdict
{
    /// <summary>The flow has no deadline.</summary>
    None,

    /// <summary>The upper bound is within it.</summary>
    ProvenMet,

    /// <summary>No run missed it, but no bound shows that none can.</summary>
    Undecided,

    /// <summary>A run missed it.</summary>
    SeenMissed,
}

/// <summary>One reception's worst case, which lies between <see cref="Observed"/> and <see cref="Bound"/>.</summary>
public sealed class ReceptionResult
{
    private readonly Histograms? _histograms;

    internal ReceptionResult(int index, WorstObservation record, UpperBound bound, Histograms? histograms)
    {
        Index = index;
        Record = record;
        Bound = bound.Latency is { } latency ? new(latency) : null;
        WhyNoBound = bound.Lack;
        _histograms = histograms;
    }

    /// <summary>The flow and its receiver.</summary>
    public Reception Reception => Conditions.Table.Receptions[Index];

    /// <summary>The longest latency in any run. It is no guarantee: a longer one may be possible.</summary>
    public Duration Observed => new(Record.Latency);

    /// <summary>A latency that is never exceeded, by network calculus; null where that does not apply.</summary>
    public Duration? Bound { get; }

    /// <summary>Why there is no bound, if there is none.</summary>
    public string? WhyNoBound { get; }

    /// <summary>What the two say of the deadline.</summary>
    public DeadlineVerdict Verdict =>
        Reception.Deadline is not { } deadline ? DeadlineVerdict.None
        : Observed > deadline ? DeadlineVerdict.SeenMissed
        : Bound <= deadline ? DeadlineVerdict.ProvenMet
        : DeadlineVerdict.Undecided;

    /// <summary>
    /// The conditions of the run that showed it. Running them up to <see cref="ReceivedAt"/> shows it again.
    /// </summary>
    public StartingConditions Conditions => Record.Conditions;

    /// <summary>When in that run the message was received.</summary>
    public Duration ReceivedAt => new(Record.Sent + Record.Latency);

    internal int Index { get; }

    internal WorstObservation Record { get; }

    internal long Messages => _histograms?.CountOf(Index) ?? 0;

    /// <summary>
    /// The latency that a share of the messages in a <see cref="WorstCaseMethod.LongRun"/> stayed within, rounded up by
    /// less than 1%. It is null after other methods, whose runs are not typical, and if the run had too few messages.
    /// </summary>
    public Duration? Quantile(Ratio share) =>
        share.Value is not (> 0 and < 1)
            ? throw new CompDseException(
                ErrorCode.InvalidValue,
                $"there is no quantile of {share}. Give more than 0% and less than 100%."
            )
        : _histograms?.Quantile(Index, share.Value) is { } latency ? new(Math.Min(latency, Record.Latency))
        : null;
}

/// <summary>The worst cases that a search found, beside their upper bounds. Its text is a summary.</summary>
public sealed class WorstCases
{
    internal WorstCases(WorstCasePlan plan, List<IslandResult> islands)
    {
        var count = plan.Table.Receptions.Count;
        var archive = new Archive(plan.Table.Receptions.Count);
        var histograms = islands[0].Histograms is null ? null : new Histograms(count);
        foreach (var island in islands)
        {
            for (var reception = 0; reception < count; reception++)
            {
                archive.Offer(reception, island.Archive.Records[reception]);
                foreach (var (bin, times) in island.Histograms?.Of(reception) ?? [])
                    histograms!.Add(reception, bin, times);
            }
        }

        Plan = plan;
        Islands = islands.Count;
        Amtt = new(archive.Amtt);
        Runs = islands.Sum(island => island.Curve[^1].Runs);
        Receptions =
        [
            .. archive.Records.Select((record, at) => new ReceptionResult(at, record, plan.Bounds[at], histograms)),
        ];
        var milestones = islands[0].Curve.Where(each => each.Runs < Runs).Append(new(Runs, archive.Amtt)).ToList();
        var next = 0.0;
        Curve =
        [
            .. milestones
                .Where(each => each.Runs == Runs || (each.Runs >= next && (next = each.Runs * 1.05) > 0))
                .Select(each => (each.Runs, new Duration(each.Amtt))),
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
    /// How the AMTT grew with the runs. Of several islands, it is the first one's and then the total.
    /// </summary>
    public IReadOnlyList<(long Runs, Duration Amtt)> Curve { get; }

    internal WorstCasePlan Plan { get; }

    internal int Islands { get; }

    internal bool IsReplay { get; init; }

    /// <summary>The exact results as versioned JSON.</summary>
    public string ToJson() => WorstCaseReport.Json(this);

    /// <summary>One HTML page with charts, and the frames' timelines for the most critical receptions.</summary>
    public string ToHtml() => HtmlReport.Of(new WorstCasePresentation(new(this, Chosen: [])).Section());

    /// <summary>The verdicts, and the most critical receptions as a text table.</summary>
    public override string ToString() => WorstCaseReport.Text(this, []);
}
