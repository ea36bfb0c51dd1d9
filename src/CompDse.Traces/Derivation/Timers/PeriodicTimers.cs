namespace CompDse.Traces;

/// <summary>A periodic timer of one process in one mode. It becomes a task. Times are nanoseconds.</summary>
/// <param name="Id">The timer's id in the trace.</param>
/// <param name="Number">The timer's number in the process's events.</param>
/// <param name="Period">The time between two expiries.</param>
/// <param name="Offset">By how much the first expiry comes later than one period after the timer is set.</param>
internal sealed record PeriodicTimer(string Id, int Number, long Period, long Offset)
{
    /// <summary>Whether the trace shows that expiries which pass during one late handler count as one.</summary>
    public bool SkipsLateExpiries { get; set; }
}

/// <summary>The time from one setting of a periodic timer to the next.</summary>
/// <param name="Timer">The timer.</param>
/// <param name="FirstHandler">The index of the first handler among the process's calls.</param>
/// <param name="EarlyFirstExpiry">
/// The nanoseconds until the first expiry, if that is less than a period. A task's offset cannot be negative, so the
/// first handler then waits for a one-shot timer.
/// </param>
internal sealed record TimerSetting(PeriodicTimer Timer, int FirstHandler, long? EarlyFirstExpiry);

/// <summary>The periodic timers of one process in one mode.</summary>
internal sealed class PeriodicTimers
{
    /// <summary>The timers in order of their numbers, which come before those of the one-shot timers.</summary>
    public List<PeriodicTimer> All { get; } = [];

    /// <summary>The setting to which each periodic trigger and handler belongs, by the index of the call.</summary>
    public Dictionary<int, TimerSetting> SettingByCall { get; } = [];

    /// <summary>The settings whose triggers the process's calls lack. They are made at the start of the mode.</summary>
    public List<TimerSetting> Untraced { get; } = [];
}
