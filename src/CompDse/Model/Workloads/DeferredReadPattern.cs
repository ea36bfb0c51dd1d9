namespace CompDse;

/// <summary>
/// Recognises a channel whose messages a process reads early and puts aside, and moves the wait for each message to
/// where the message is used. The cycles of a read stay where they were.
/// </summary>
/// <remarks>
/// The outputs of a process (its writes, and the timers that it sets) cut its events into gaps. Gap n is the events
/// between output n - 1 and output n, and the kind of a gap is the pair of outputs around it. If a channel's reads fall
/// in varying gaps, and no output follows from them, the messages were put aside. They are used in the kind of gap that
/// occurs once for each message. Of several such kinds, the earliest is taken in which no message is used before it
/// was read.
/// </remarks>
internal sealed class DeferredReadPattern
{
    private readonly WorkloadEvent[] _events;
    private readonly int _channel;

    /// <summary>The index of each output among the events.</summary>
    private readonly List<int> _outputs;

    private readonly List<TracedRead> _reads = [];

    private DeferredReadPattern(WorkloadEvent[] events, int channel)
    {
        _events = events;
        _channel = channel;
        _outputs = [.. Enumerable.Range(0, events.Length).Where(index => IsOutput(events[index]))];

        var gap = 0;
        for (var index = 0; index < events.Length; index++)
        {
            if (IsOutput(events[index]))
                gap++;
            else if (IsReadOfChannel(events[index]))
                _reads.Add(new TracedRead(index, gap, IsActedOn(index, gap)));
        }
    }

    /// <summary>
    /// Returns the events with the channel's waits moved, or the same array if they do not show the pattern.
    /// </summary>
    public static WorkloadEvent[] Apply(WorkloadEvent[] events, int channel)
    {
        var pattern = new DeferredReadPattern(events, channel);
        var useGaps = pattern.FindUseGaps();
        if (useGaps is null || pattern.AreReadIn(useGaps) || !pattern.ReadsPrecedeVaryingOutputs())
            return events;

        return pattern.MoveWaits(useGaps);
    }

    private static bool IsOutput(WorkloadEvent candidate) => candidate.Kind is EventKind.Write or EventKind.SetTimer;

    private static bool IsWait(WorkloadEvent candidate) => candidate.Kind is EventKind.Read or EventKind.HandleTimer;

    private bool IsReadOfChannel(WorkloadEvent candidate) =>
        candidate.Kind == EventKind.Read && candidate.Subject == _channel;

    /// <summary>Whether an output follows a read with no other wait between them.</summary>
    private bool IsActedOn(int readIndex, int gap)
    {
        if (gap == _outputs.Count)
            return false;

        for (var index = readIndex + 1; index < _outputs[gap]; index++)
        {
            if (IsWait(_events[index]))
                return false;
        }

        return true;
    }

    /// <summary>
    /// The kind of the output that ends a gap. The last gap has no such output, and gets the default.
    /// </summary>
    private OutputKind OutputAfter(int gap)
    {
        if (gap == _outputs.Count)
            return default;

        var output = _events[_outputs[gap]];
        return new OutputKind(output.Kind, output.Subject);
    }

    /// <summary>Returns the gap in which each message is used, or null if no kind of gap fits.</summary>
    private List<int>? FindUseGaps() =>
        GroupGapsByKind().Where(CouldBeUseGaps).MinBy(gaps => gaps.Sum(gap => (long)gap));

    private IEnumerable<List<int>> GroupGapsByKind()
    {
        var gapsBetweenOutputs = Enumerable.Range(1, Math.Max(0, _outputs.Count - 1));
        var kinds = gapsBetweenOutputs.GroupBy(gap => (Before: OutputAfter(gap - 1), After: OutputAfter(gap)));
        foreach (var kind in kinds)
        {
            // The first gap has no output before it. It joins a kind that ends as it does and is one gap short.
            var gaps = kind.ToList();
            if (kind.Key.After == OutputAfter(0) && gaps.Count == _reads.Count - 1)
                gaps.Insert(0, 0);
            yield return gaps;
        }
    }

    private bool CouldBeUseGaps(List<int> gaps)
    {
        if (gaps.Count != _reads.Count)
            return false;

        foreach (var (read, useGap) in _reads.Zip(gaps))
        {
            var isPossible = read.IsActedOn ? useGap == read.Gap : useGap >= read.Gap;
            if (!isPossible)
                return false;
        }

        return true;
    }

    private bool AreReadIn(List<int> gaps) => _reads.Select(read => read.Gap).SequenceEqual(gaps);

    private bool ReadsPrecedeVaryingOutputs() => _reads.DistinctBy(read => OutputAfter(read.Gap)).Count() > 1;

    private WorkloadEvent[] MoveWaits(List<int> useGaps)
    {
        var oldIndices = new HashSet<int>();
        var newIndices = new HashSet<int>();
        foreach (var (read, useGap) in _reads.Zip(useGaps))
        {
            if (useGap == read.Gap)
                continue;

            oldIndices.Add(read.Index);
            newIndices.Add(IndexAfterOtherWaits(useGap));
        }

        var relaxed = new List<WorkloadEvent>(_events.Length + newIndices.Count);
        foreach (var (index, original) in _events.Index())
        {
            if (newIndices.Contains(index))
                relaxed.Add(new WorkloadEvent(EventKind.Read, _channel));

            if (oldIndices.Contains(index))
                relaxed.Add(new WorkloadEvent(EventKind.Compute, Cycles: original.Cycles));
            else
                relaxed.Add(original);
        }

        return [.. relaxed];
    }

    /// <summary>
    /// The index after a gap's last wait for anything but the channel, or the gap's start if it has none.
    /// </summary>
    private int IndexAfterOtherWaits(int gap)
    {
        var lastInGap = _outputs[gap] - 1;
        return Array.FindLastIndex(_events, lastInGap, IsOutputOrOtherWait) + 1;
    }

    private bool IsOutputOrOtherWait(WorkloadEvent candidate) =>
        IsOutput(candidate) || (IsWait(candidate) && !IsReadOfChannel(candidate));

    /// <summary>One read of the channel, with its index among the events and the gap that it is in.</summary>
    private readonly record struct TracedRead(int Index, int Gap, bool IsActedOn);

    /// <summary>What tells outputs apart: the channel that is written, or the timer that is set.</summary>
    private readonly record struct OutputKind(EventKind Kind, int Subject);
}
