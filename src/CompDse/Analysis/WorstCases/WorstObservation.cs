namespace CompDse;

/// <summary>The longest latency that has been seen at one reception. Times are picoseconds.</summary>
/// <param name="Latency">The latency, or zero if the reception has had no message.</param>
/// <param name="Sent">When the message with that latency was sent.</param>
/// <param name="Conditions">The conditions of the run that showed it.</param>
internal readonly record struct WorstObservation(long Latency, long Sent, StartingConditions Conditions);
