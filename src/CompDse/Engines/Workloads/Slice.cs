namespace CompDse;

/// <summary>A span of time for which a process ran on a core without a break, within one burst.</summary>
/// <param name="Burst">The index of the burst in the script.</param>
/// <param name="Core">The core, numbered over all hosts.</param>
/// <param name="Start">The start, in picoseconds.</param>
/// <param name="End">The end, in picoseconds.</param>
internal readonly record struct Slice(int Burst, int Core, long Start, long End);
