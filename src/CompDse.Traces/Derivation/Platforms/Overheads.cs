namespace CompDse.Traces;

/// <summary>
/// How long an operating system and a local network plausibly take. A longer derived overhead has absorbed another
/// wait.
/// </summary>
internal static class Overheads
{
    /// <summary>
    /// The nanoseconds that an idle core needs at most to run a woken thread, from its deepest sleep or in a virtual
    /// machine.
    /// </summary>
    public const long LongestWakeUp = 1_000_000;

    /// <summary>
    /// The nanoseconds that a thread may run between its wake-up and the call that it was woken for, as after
    /// <c>poll</c>.
    /// </summary>
    public const long LongestDispatch = 500_000;

    /// <summary>A switch within this many nanoseconds after a wake-up was caused by it.</summary>
    public const long Promptly = 100_000;

    /// <summary>
    /// The nanoseconds by which waking another core lengthens a write at most. More than that is other work.
    /// </summary>
    public const long LongestRemoteWakeCost = 100_000;

    private static readonly Duration LongestInAHost = 1.Milliseconds;
    private static readonly Duration LongestInANetwork = 100.Milliseconds;

    public static void CheckLocalDelay(string host, long picoseconds, Location location, Findings findings) =>
        Check(
            $"the local delay of host '{host}'",
            new(picoseconds),
            LongestInAHost,
            "Its readers may poll, or wait for a program that is not traced. "
                + "Add trace points for that wait, or set the local delay in the design.",
            location,
            findings
        );

    public static void CheckTimerLatency(string host, long picoseconds, Location location, Findings findings) =>
        Check(
            $"the timer latency of host '{host}'",
            new(picoseconds),
            LongestInAHost,
            "Every timer is that late in the model. "
                + "Unless timers wait for a coarse tick, check their durations, or set the scheduler's 'timer'.",
            location,
            findings
        );

    public static void CheckNetworkDelay(string subject, long picoseconds, Findings findings) =>
        Check(
            $"the delay of {subject}",
            new(picoseconds),
            LongestInANetwork,
            "The hosts' clocks may differ, or readers may poll. "
                + "Set clock_offset in host.json, or the delay in the design.",
            location: default,
            findings
        );

    private static void Check(
        string subject,
        Duration derived,
        Duration longest,
        string remedy,
        Location location,
        Findings findings
    )
    {
        if (derived > longest)
        {
            findings.Add(
                ErrorCode.ImplausibleOverhead,
                location,
                $"{subject} was derived as {derived}, though more than {longest} is unusual",
                remedy
            );
        }
    }
}
