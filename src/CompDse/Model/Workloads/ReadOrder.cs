namespace CompDse;

/// <summary>Whether a process that has several sources must take its messages in the order of its events.</summary>
public enum ReadOrder
{
    /// <summary>The process reads exactly as its events say.</summary>
    Traced,

    /// <summary>
    /// A server takes its requests as they come, and a process that puts a message aside waits for it only where it is
    /// used. This changes nothing for a process whose events show neither pattern.
    /// </summary>
    Relaxed,
}
