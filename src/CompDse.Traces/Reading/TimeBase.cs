namespace CompDse.Traces;

/// <summary>What a trace's times are counted from, where its format says so.</summary>
internal sealed class TimeBase
{
    /// <summary>The nanoseconds from 1970 to the trace's time 0.</summary>
    public long? Origin { get; set; }

    /// <summary>
    /// A text that is equal for traces that were timed by one and the same clock. LTTng uses the id of the boot.
    /// </summary>
    public string? ClockId { get; set; }
}
