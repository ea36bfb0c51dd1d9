namespace CompDse;

/// <summary>One reception's worst case, which lies between <see cref="Observed"/> and <see cref="Bound"/>.</summary>
public sealed class ReceptionResult
{
    private readonly LatencyHistograms? _histograms;

    internal ReceptionResult(int index, WorstObservation record, UpperBound bound, LatencyHistograms? histograms)
    {
        Index = index;
        Record = record;
        Bound = bound.Latency is { } latency ? new(latency) : null;
        WhyNoBound = bound.WhyNone;
        _histograms = histograms;
    }

    /// <summary>The flow and its receiver.</summary>
    public Reception Reception => Conditions.Table.Receptions[Index];

    /// <summary>The longest latency in any run. It is no guarantee: a longer one may be possible.</summary>
    public Duration Observed => new(Record.Latency);

    /// <summary>A latency that is never exceeded, or null where network calculus gives none.</summary>
    public Duration? Bound { get; }

    /// <summary>Why there is no bound, or null if there is one.</summary>
    public string? WhyNoBound { get; }

    /// <summary>What the observed latency and the bound say of the deadline.</summary>
    public DeadlineVerdict Verdict
    {
        get
        {
            if (Reception.Deadline is not { } deadline)
                return DeadlineVerdict.None;
            if (Observed > deadline)
                return DeadlineVerdict.SeenMissed;

            return Bound <= deadline ? DeadlineVerdict.ProvenMet : DeadlineVerdict.Undecided;
        }
    }

    /// <summary>
    /// The conditions of the run that showed the observed latency. Running them up to <see cref="ReceivedAt"/> shows it
    /// again.
    /// </summary>
    public StartingConditions Conditions => Record.Conditions;

    /// <summary>When the message with the observed latency was received in its run.</summary>
    public Duration ReceivedAt => new(Record.Sent + Record.Latency);

    /// <summary>The index of the reception in the flow table.</summary>
    internal int Index { get; }

    internal WorstObservation Record { get; }

    /// <summary>The number of messages received in a long run, or zero after the other methods.</summary>
    internal long Messages => _histograms?.CountOf(Index) ?? 0;

    /// <summary>
    /// The latency that a share of the messages in a <see cref="WorstCaseMethod.LongRun"/> stayed within, rounded up by
    /// less than 1%. It is null after other methods, whose runs are not typical, and if the run had too few messages.
    /// </summary>
    public Duration? Quantile(Ratio share)
    {
        if (share.Value is not (> 0 and < 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"there is no quantile of {share}. Give more than 0% and less than 100%."
            );
        }

        if (_histograms?.Quantile(Index, share.Value) is not { } roundedUp)
            return null;

        return new Duration(Math.Min(roundedUp, Record.Latency));
    }
}
