namespace CompDse;

/// <summary>The end of a job, or a write of a replayed process, whose data belongs to a chain.</summary>
/// <param name="Path">The chain.</param>
/// <param name="Party">The member.</param>
/// <param name="Origin">The picoseconds of the first member's read on which the data rests.</param>
/// <param name="Time">The picoseconds of the output.</param>
internal readonly record struct ChainOutput(ChainPath Path, int Party, long Origin, long Time);
