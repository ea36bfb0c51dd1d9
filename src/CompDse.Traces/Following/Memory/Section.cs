namespace CompDse.Traces.Following;

/// <summary>One thread's turn at a mutex, from the lock to the unlock, or one call on a semaphore.</summary>
internal sealed class Section(RecordedThread thread, CallSite site, long start)
{
    public RecordedThread Thread => thread;

    public CallSite Site => site;

    public long Start { get; } = start;

    /// <summary>When the thread last went on after a wait for the mutex or a condition, or else the start.</summary>
    public long Entered { get; set; } = start;

    /// <summary>When the thread unlocked. It still held the mutex then, so these times give the true order.</summary>
    public long End { get; set; } = start;

    /// <summary>The times at which it began to wait for a condition, which it found false.</summary>
    public List<long>? Waits { get; set; }

    /// <summary>The condition that it signalled, in the section or right after it.</summary>
    public long? Signalled { get; set; }

    /// <summary>Whether its last wait was ended by the clock, so that it got nothing.</summary>
    public bool HasTimedOut { get; set; }

    /// <summary>Whether it is the thread's last section at this mutex.</summary>
    public bool IsLast { get; set; }

    /// <summary>How long the thread was then busy, until its next section at this mutex or its end.</summary>
    public long BusyAfter { get; set; }
}

/// <summary>The section that put an item into a queue, and the section that took it out.</summary>
internal readonly record struct Handover(Section Put, Section Take);

/// <summary>Threads that run the same code and take their jobs from one queue.</summary>
/// <param name="Workers">The threads, including any that got no job.</param>
/// <param name="Jobs">The link of all the messages that hand out the jobs.</param>
internal sealed record RecordedPool(List<RecordedThread> Workers, Link Jobs);
