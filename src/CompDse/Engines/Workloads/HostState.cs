namespace CompDse;

/// <summary>What the kernels and schedulers need to know about a host. Times are in picoseconds.</summary>
internal struct HostState
{
    /// <summary>The host's position in the platform.</summary>
    public int Index;

    public SchedulerKind Scheduler;

    /// <summary>Cores are numbered over all hosts, and within a host from the fastest to the slowest.</summary>
    public int FirstCore;

    /// <summary>The number after the host's last core.</summary>
    public int EndCore;

    public int ProcessCount;

    /// <summary>Whether any of the host's processes is bound to certain cores.</summary>
    public bool HasAffinities;

    public long ContextSwitch;
    public long WakeLatency;
    public long TimerLatency;
    public long RemoteWakeCost;

    /// <summary>
    /// Whether it matters on which core the writer of a message ran. On a host with one core it never does.
    /// </summary>
    public bool FollowsWakers;

    public readonly int CoreCount => EndCore - FirstCore;
}
