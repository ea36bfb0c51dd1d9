namespace CompDse;

/// <summary>The longest latency seen of one reception, when its message was sent, and in which run.</summary>
internal readonly record struct WorstObservation(long Latency, long Sent, StartingConditions Conditions);

/// <summary>The best conditions for each reception.</summary>
internal sealed class Archive(int receptions)
{
    /// <summary>Of the task that set each record. The earlier task wins a tie, whichever thread had it.</summary>
    private readonly int[] _tasks = new int[receptions];

    public WorstObservation[] Records { get; } = new WorstObservation[receptions];

    /// <summary>The receptions that have a record, in no order.</summary>
    public List<int> Held { get; } = [];

    /// <summary>The sum of the records: the aggregated maximal traversal times.</summary>
    public long Amtt { get; private set; }

    public bool Offer(int reception, WorstObservation record, int task = 0)
    {
        var old = Records[reception].Latency;
        if (record.Latency < old || (record.Latency == old && task >= _tasks[reception]))
            return false;

        if (old == 0)
            Held.Add(reception);
        (Records[reception], _tasks[reception], Amtt) = (record, task, Picoseconds.Add(Amtt, record.Latency - old));
        return true;
    }

    public void MoveTo(Archive other)
    {
        foreach (var reception in Held)
            other.Offer(reception, Records[reception], _tasks[reception]);
        Clear();
    }

    public void Clear()
    {
        foreach (var reception in Held)
            Records[reception] = default;
        Held.Clear();
        Amtt = 0;
    }
}
