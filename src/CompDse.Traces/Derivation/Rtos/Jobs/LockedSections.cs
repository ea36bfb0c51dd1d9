namespace CompDse.Traces;

/// <summary>A part of a job, from one number of its cycles to another.</summary>
internal sealed record JobSection(long From, long To);

/// <summary>The parts of one job in which it held any semaphore, or had asked for one.</summary>
internal sealed class LockedSections
{
    private readonly HashSet<string> _held = [];
    private long _lockedAt;

    public List<JobSection> Ended { get; } = [];

    /// <summary>How often the job was preempted within a section.</summary>
    public int Preemptions { get; private set; }

    /// <summary>Whether the job was preempted after its last section.</summary>
    public bool IsPreemptedAfterwards { get; private set; }

    /// <param name="next">A lock or an unlock.</param>
    /// <param name="cycles">The cycles that the job has used so far.</param>
    public void Follow(RtosEvent next, long cycles)
    {
        if (next.Kind == RtosEventKind.Lock)
        {
            if (_held.Count == 0)
                _lockedAt = cycles;
            _held.Add(next.Resource!);
        }
        else if (_held.Remove(next.Resource!) && _held.Count == 0)
        {
            Ended.Add(new(_lockedAt, cycles));
            IsPreemptedAfterwards = false;
        }
    }

    public void NotePreemption()
    {
        if (_held.Count > 0)
            Preemptions++;
        else
            IsPreemptedAfterwards = true;
    }
}
