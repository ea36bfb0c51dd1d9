namespace CompDse;

/// <summary>A span of time for which a process ran on a core without a break, within one burst.</summary>
/// <param name="Burst">The index of the burst in the script.</param>
/// <param name="Core">The core, numbered over all hosts.</param>
/// <param name="Start">The start, in picoseconds.</param>
/// <param name="End">The end, in picoseconds.</param>
/// <param name="Owed">The picoseconds for remote wake-ups with which the slice began, if it lasted that long.</param>
internal readonly record struct Slice(int Burst, int Core, long Start, long End, long Owed);
