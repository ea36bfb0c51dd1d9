namespace CompDse.Traces;

/// <summary>A traced thread, with its time cut into activations.</summary>
internal sealed class ActiveThread(int index, TracedProcess process)
{
    /// <summary>The thread's index among the processes of its mode.</summary>
    public int Index => index;

    public TracedProcess Process => process;

    public string Name => process.Name;

    public Timeline Timeline => process.Timeline;

    /// <summary>The activations in order of time. Together they have all the thread's work.</summary>
    public List<Activation> Activations { get; } = [];

    /// <summary>When the thread began each of its messages to other threads.</summary>
    public List<long> SendTimes { get; } = [];

    public bool SharesMemoryWith(ActiveThread other) =>
        process.Group == other.Process.Group && process.Host == other.Process.Host;

    /// <summary>The index of the last activation that starts at or before a time.</summary>
    public int IndexAt(long time) =>
        Math.Max(0, SortedTimes.CountBefore(Activations, activation => activation.Start, time + 1) - 1);

    public Activation ActivationAt(long time) => Activations[IndexAt(time)];

    public bool IsBlockedAt(long time) => Timeline.Blocked(time, time + 1) > 0;

    /// <summary>The first time from a given one at which the thread is blocked.</summary>
    public long NextBlockFrom(long time) =>
        SortedTimes.FirstTime(time, Math.Max(time, Activations[^1].End), end => Timeline.Blocked(time, end + 1) > 0);

    /// <summary>The number of messages that the thread began before a time.</summary>
    public int SendsBefore(long time) => SortedTimes.CountBefore(SendTimes, sent => sent, time);
}
