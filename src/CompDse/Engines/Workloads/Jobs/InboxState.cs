namespace CompDse;

/// <summary>A reader's queue during a run, and its statistics afterwards.</summary>
internal sealed class InboxState
{
    public QueueLimit Limit;

    /// <summary>The messages that have been delivered and not yet read.</summary>
    public SlotQueue Messages;

    public int Count;

    /// <summary>The messages that have been sent and not yet delivered.</summary>
    public int UnderWay;

    /// <summary>The workers that wait for a message.</summary>
    public SlotQueue Readers;

    public long Drops;
    public long Taken;

    private long _bytes;
    private long _changedAt;
    private bool _recordsBacklog;

    // A large traced model has thousands of channels, so their recorders are made only when a measure needs them.
    public SeriesRecorder Backlog => field ??= new();

    public SeriesRecorder BacklogBytes => field ??= new();

    /// <summary>Whether a writer has to wait for this reader.</summary>
    public bool BlocksWriters => Limit.Blocks && Count + UnderWay >= Limit.Capacity;

    public void Reset(QueueLimit limit)
    {
        Limit = limit;
        Messages = new();
        Count = 0;
        UnderWay = 0;
        Readers = new();
        Drops = 0;
        Taken = 0;
        _bytes = 0;
        _changedAt = 0;
        _recordsBacklog = false;
    }

    /// <summary>Has the backlog recorded in the coming run.</summary>
    public void RecordBacklog()
    {
        if (_recordsBacklog)
            return;

        _recordsBacklog = true;
        Backlog.Reset();
        BacklogBytes.Reset();
    }

    /// <summary>Changes the backlog. A level that lasted for no time is not recorded.</summary>
    public void Change(int messages, long bytes, long now)
    {
        if (_recordsBacklog && now > _changedAt)
        {
            Backlog.AddLevel(Count, now - _changedAt, now);
            BacklogBytes.AddLevel(_bytes, now - _changedAt, now);
            _changedAt = now;
        }

        Count += messages;
        _bytes += bytes;
    }
}
