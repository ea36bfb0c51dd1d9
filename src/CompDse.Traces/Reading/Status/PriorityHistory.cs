namespace CompDse.Traces;

/// <summary>
/// Finds the priority that a thread had for the longest time. Its last priority will not do, as programs raise theirs
/// after they start and give it up before they end.
/// </summary>
internal sealed class PriorityHistory
{
    private readonly Dictionary<int, long> _timeByPriority = [];
    private long? _lastSeen;

    /// <summary>The priority in the kernel's numbering, or null if none was seen.</summary>
    public int? Usual { get; private set; }

    /// <summary>Notes a priority, which counts for the time since the one before it.</summary>
    public void Add(long time, int priority)
    {
        var elapsed = Math.Max(0, time - (_lastSeen ?? time));
        _lastSeen = Math.Max(time, _lastSeen ?? time);
        _timeByPriority[priority] = _timeByPriority.GetValueOrDefault(priority) + elapsed;
        if (Usual is not { } usual || _timeByPriority[priority] >= _timeByPriority[usual])
            Usual = priority;
    }
}
