namespace CompDse;

/// <summary>What explains a design that only replays events, and whose chains are measured.</summary>
internal sealed record ReplayWithChains(Explanation Explanation, DesignTiming Timing);
