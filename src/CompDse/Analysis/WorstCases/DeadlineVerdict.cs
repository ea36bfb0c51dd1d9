namespace CompDse;

/// <summary>What is known of a deadline.</summary>
public enum DeadlineVerdict
{
    /// <summary>The flow or the task has no deadline.</summary>
    None,

    /// <summary>The upper bound is within the deadline.</summary>
    ProvenMet,

    /// <summary>No run missed the deadline, but no bound shows that none can.</summary>
    Undecided,

    /// <summary>A run missed the deadline.</summary>
    SeenMissed,
}
