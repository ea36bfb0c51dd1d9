namespace CompDse;

/// <summary>What a part of the critical path is spent on.</summary>
public enum Cause
{
    /// <summary>A process runs.</summary>
    Computing,

    /// <summary>A process is ready, but its host's cores are taken, waking or changing process.</summary>
    WaitingForCore,

    /// <summary>A message is on its way, between hosts or within one.</summary>
    Network,

    /// <summary>A timer is not due yet.</summary>
    Timers,

    /// <summary>An endpoint has not answered yet.</summary>
    Environment,
}
