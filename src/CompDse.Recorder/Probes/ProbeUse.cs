namespace CompDse.Recorder;

/// <summary>Whether the C library's locks, conditions and semaphores are watched.</summary>
internal enum ProbeUse
{
    /// <summary>
    /// They are watched if the machine allows it, for as long as the <see cref="ProbeBudget"/> lasts.
    /// </summary>
    Auto,

    /// <summary>They are watched whatever that costs. It is an error if the machine does not allow it.</summary>
    On,
    Off,
}
