namespace CompDse;

/// <summary>The AMTT, in picoseconds, that a search had reached after a number of runs.</summary>
internal readonly record struct AmttPoint(long Runs, long Amtt);

/// <summary>What a worst-case search has found on one island.</summary>
/// <param name="Archive">The worst observation of each reception.</param>
/// <param name="Curve">How the AMTT grew with the runs.</param>
/// <param name="Histograms">All latencies of a long run, or null for the other methods.</param>
internal sealed record IslandResult(WorstCaseArchive Archive, List<AmttPoint> Curve, LatencyHistograms? Histograms);
