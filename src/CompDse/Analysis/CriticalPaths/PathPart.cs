namespace CompDse;

/// <summary>One stretch of the critical path.</summary>
public sealed class PathPart
{
    internal PathPart(Cause cause, Process process, Host host, long start, long end)
    {
        Cause = cause;
        Process = process;
        Host = host;
        Start = new Duration(start);
        Length = new Duration(end - start);
    }

    /// <summary>What the time is spent on.</summary>
    public Cause Cause { get; }

    /// <summary>The process that runs or waits. For a message it is the reader.</summary>
    public Process Process { get; }

    /// <summary>The host of that process.</summary>
    public Host Host { get; }

    /// <summary>When the stretch begins.</summary>
    public Duration Start { get; }

    /// <summary>How long the stretch takes, which is more than zero.</summary>
    public Duration Length { get; }
}
