namespace CompDse.Traces;

/// <summary>The messages that a pool's jobs write to one topic, at one place of their work.</summary>
internal sealed class PoolOutput(int topic, int jobs)
{
    private long _bytes;

    /// <summary>The topic's index in the mode's <see cref="ModeTasks.Topics"/>.</summary>
    public int Topic => topic;

    /// <summary>How many messages each job wrote.</summary>
    public long[] Counts { get; } = new long[jobs];

    /// <summary>When each job wrote its last message, if it wrote any.</summary>
    public long?[] Times { get; } = new long?[jobs];

    public long MeanBytes => _bytes / Math.Max(1, Counts.Sum());

    public void Add(int job, long time, long bytes)
    {
        Counts[job]++;
        Times[job] = time;
        _bytes += Math.Max(0, bytes);
    }
}
