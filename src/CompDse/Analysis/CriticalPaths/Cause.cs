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

/// <summary>One stretch of the critical path.</summary>
public sealed class PathPart
{
    internal PathPart(Cause cause, Process process, Host host, long start, long end)
    {
        Cause = cause;
        Process = process;
        Host = host;
        Start = new(start);
        Length = new(end - start);
    }

    /// <summary>What the time is spent on.</summary>
    public Cause Cause { get; }

    /// <summary>The process that runs or waits. For a message it is the reader.</summary>
    public Process Process { get; }

    /// <summary>The host of that process.</summary>
    public Host Host { get; }

    /// <summary>When the stretch begins.</summary>
    public Duration Start { get; }

    /// <summary>How long it takes, which is more than zero.</summary>
    public Duration Length { get; }
}
