namespace CompDse;

/// <summary>
/// A chain during a run, and its statistics afterwards. It is told of the reads of its first member and of the outputs
/// of its last, each with the time of the read on which that output rests.
/// </summary>
internal sealed class ChainState
{
    /// <summary>The origin of data that rests on no read of the first member.</summary>
    public const long NoOrigin = -1;

    /// <summary>The reads of the first member after which no change has reached an output yet.</summary>
    private readonly Queue<long> _unanswered = new();

    private long _countsFrom;
    private long _lastRead;
    private long _newestOrigin;
    private long _lastOutputOfNewest;

    public ChainPath Path { get; private set; } = null!;

    public SeriesRecorder Reactions { get; } = new();

    public SeriesRecorder Ages { get; } = new();

    public SeriesRecorder Latencies { get; } = new();

    public int First => Path.Parties[0];

    public int Last => Path.Parties[^1];

    /// <param name="path">The chain.</param>
    /// <param name="countsFrom">Reads before this time have no reaction time, as a member has yet to start.</param>
    public void Reset(ChainPath path, long countsFrom)
    {
        Path = path;
        _countsFrom = countsFrom;
        _lastRead = NoOrigin;
        _newestOrigin = NoOrigin;
        _unanswered.Clear();
        Reactions.Reset();
        Ages.Reset();
        Latencies.Reset();
    }

    public void NoteRead(long time)
    {
        // If the outputs have stopped, the oldest reads are enough to show it.
        var isNew = time > _lastRead && time >= _countsFrom;
        if (isNew && _unanswered.Count < Limits.WaitingAtOnce)
            _unanswered.Enqueue(time);
        _lastRead = Math.Max(_lastRead, time);
    }

    public void NoteOutput(long origin, long now)
    {
        if (origin == NoOrigin)
            return;

        // An output shows the changes made after every read that came before its own origin.
        while (_unanswered.TryPeek(out var read) && read < origin)
            Reactions.Add(now - _unanswered.Dequeue(), now);

        if (origin != _newestOrigin)
            Latencies.Add(now - origin, now);

        // The workers of a pool may finish older data after newer data.
        if (origin < _newestOrigin)
        {
            Ages.Add(now - origin, now);
            return;
        }

        if (origin > _newestOrigin)
            RecordNewestAge();
        _newestOrigin = origin;
        _lastOutputOfNewest = now;
    }

    /// <param name="end">The end of the run.</param>
    /// <param name="wouldGoOn">Whether the chain's members would pass data on if the run were longer.</param>
    /// <param name="isReadDue">Whether the first member has a job that the end of the run has cut short.</param>
    public void Finish(long end, bool wouldGoOn, bool isReadDue)
    {
        RecordNewestAge();

        // The change after the oldest read is under way if a later read has seen it, or is about to.
        var isUnderWay = _unanswered.Count > 1 || (_unanswered.Count == 1 && isReadDue);
        if (wouldGoOn && isUnderWay)
            Reactions.AddCutShort(end - _unanswered.Peek(), end);
    }

    private void RecordNewestAge()
    {
        if (_newestOrigin != NoOrigin)
            Ages.Add(_lastOutputOfNewest - _newestOrigin, _lastOutputOfNewest);
    }
}
