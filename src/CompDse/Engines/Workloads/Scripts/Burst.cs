namespace CompDse;

/// <summary>
/// Neighbouring events that nothing outside their process can tell apart. For example, a read, the computation after it
/// and the write after that are one burst.
/// </summary>
/// <param name="Cycles">The cycles of all the events.</param>
/// <param name="Wait">The message or timer that the burst waits for, if any.</param>
/// <param name="Then">The write or the setting of a timer with which the burst ends, if any.</param>
internal readonly record struct Burst(double Cycles, SyncPoint Wait, SyncPoint Then);
