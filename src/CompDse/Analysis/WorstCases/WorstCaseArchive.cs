namespace CompDse;

/// <summary>Keeps the worst observation of each reception.</summary>
internal sealed class WorstCaseArchive(int receptions)
{
    /// <summary>The task that set each record. The earlier task wins a tie, whichever thread finished first.</summary>
    private readonly int[] _taskOfRecord = new int[receptions];

    /// <summary>The worst observation of each reception.</summary>
    public WorstObservation[] Records { get; } = new WorstObservation[receptions];

    /// <summary>The receptions that have a record, in no particular order.</summary>
    public List<int> RecordedReceptions { get; } = [];

    /// <summary>The aggregated maximal traversal times: the sum of the records' latencies, in picoseconds.</summary>
    public long Amtt { get; private set; }

    /// <summary>Keeps an observation if it is worse than the reception's record.</summary>
    /// <returns>Whether the observation is the new record.</returns>
    public bool Offer(int reception, WorstObservation observation, int task = 0)
    {
        var oldLatency = Records[reception].Latency;
        var winsTie = observation.Latency == oldLatency && task < _taskOfRecord[reception];
        if (observation.Latency <= oldLatency && !winsTie)
            return false;

        if (oldLatency == 0)
            RecordedReceptions.Add(reception);
        Amtt = Picoseconds.Add(Amtt, observation.Latency - oldLatency);
        Records[reception] = observation;
        _taskOfRecord[reception] = task;
        return true;
    }

    /// <summary>Offers every record to another archive, and leaves this archive empty.</summary>
    public void MoveTo(WorstCaseArchive other)
    {
        foreach (var reception in RecordedReceptions)
            other.Offer(reception, Records[reception], _taskOfRecord[reception]);
        Clear();
    }

    public void Clear()
    {
        foreach (var reception in RecordedReceptions)
            Records[reception] = default;
        RecordedReceptions.Clear();
        Amtt = 0;
    }
}
