namespace CompDse;

/// <summary>The ordered stream of messages from one peer to another.</summary>
public sealed record Channel
{
    private Channel(Peer source, Peer target)
    {
        Source = source;
        Target = target;
    }

    /// <summary>The writer.</summary>
    public Peer Source { get; }

    /// <summary>The reader.</summary>
    public Peer Target { get; }

    /// <summary>The mean time from one message's departure to the next's, such as the time per wafer.</summary>
    public Measure<Duration> MeanInterval => new(MeasureKind.MeanInterval, from: this);

    /// <summary>
    /// The most messages that may be under way or unread on a channel between processes. A further write waits until
    /// the reader has taken one. By default there is no limit.
    /// </summary>
    public Parameter<int> Capacity =>
        new($"{this}.capacity", (design, messages) => design.WithCapacity(this, messages));

    /// <summary>The number of messages that have arrived and are not yet read, over time.</summary>
    public Series<double> Backlog => new(new(MeasureKind.Backlog, From: this));

    /// <summary>The <see cref="Backlog"/> in bytes.</summary>
    public Series<double> BacklogBytes => new(new(MeasureKind.BacklogBytes, From: this));

    /// <summary>The channel from <paramref name="source"/> to <paramref name="target"/>.</summary>
    public static Channel Between(Peer source, Peer target) => new(source, target);

    /// <summary>
    /// The mean time from the departure of this channel's n-th message to the arrival of the n-th on
    /// <paramref name="last"/>.
    /// </summary>
    public Measure<Duration> MeanLatencyTo(Channel last) => new(MeasureKind.MeanLatency, from: this, to: last);

    /// <summary>
    /// The longest time from the departure of this channel's n-th message to the arrival of the n-th on
    /// <paramref name="last"/>.
    /// </summary>
    public Measure<Duration> MaxLatencyTo(Channel last) => new(MeasureKind.MaxLatency, from: this, to: last);

    /// <summary>Both names, as in <c>scan -> dose</c>.</summary>
    public override string ToString() => $"{Source} -> {Target}";
}
