namespace CompDse.Recorder;

/// <summary>What it takes to decode the events of the probes.</summary>
/// <param name="Places">The probes. Each event has the index of its place.</param>
/// <param name="Hits">The trace point of all the probes.</param>
/// <param name="Starts">The trace point that shows each new thread and program.</param>
/// <param name="Costs">What the probes take from a thread.</param>
internal sealed record OpenProbes(List<ProbePlace> Places, TracePoint Hits, TracePoint Starts, ProbeCosts Costs);
