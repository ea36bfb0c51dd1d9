using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>One thread of a worst-case search, with its own simulator and its own findings.</summary>
/// <param name="table">The flows.</param>
/// <param name="sharedArchive">The search's archive, which the worker only reads.</param>
internal sealed class SearchWorker(FlowTable table, WorstCaseArchive sharedArchive)
{
    private long _runStartTimestamp;

    public FlowTable Table => table;

    /// <summary>The simulator, which holds the results of the latest run.</summary>
    public FlowRun Run { get; } = new(table);

    /// <summary>The observations that beat the shared archive, until the search collects them.</summary>
    public WorstCaseArchive Improvements { get; } = new(table.Receptions.Count);

    /// <summary>The number of the present task within its batch.</summary>
    public int Task { get; set; }

    /// <summary>The number of runs since the search last collected the worker's results.</summary>
    public int UncollectedRuns { get; set; }

    /// <summary>The stopwatch ticks spent in runs. The rest of a search's time is the optimiser's overhead.</summary>
    public long SimulationTicks { get; private set; }

    public InterferencePlanner Planner => field ??= new(this);

    public LocalSearch LocalSearch => field ??= new(this);

    /// <summary>Makes a run that lasts until every reception has had a message.</summary>
    /// <param name="conditions">The run's conditions, in which no flow may be silent.</param>
    /// <param name="leastLength">The picoseconds that are simulated in any case. With zero, the run is minimal.</param>
    public void Simulate(StartingConditions conditions, long leastLength = 0)
    {
        BeginRun(conditions);
        Run.RunUntil(leastLength);
        Run.RunUntilAllSeen();
        EndRun(conditions);
    }

    /// <summary>Resets the simulator, for a caller that advances <see cref="Run"/> itself.</summary>
    public void BeginRun(StartingConditions conditions)
    {
        _runStartTimestamp = Stopwatch.GetTimestamp();
        Run.Reset(conditions);
    }

    /// <summary>Counts the present run, and keeps its improvements.</summary>
    public void EndRun(StartingConditions conditions)
    {
        SimulationTicks += Stopwatch.GetTimestamp() - _runStartTimestamp;
        UncollectedRuns++;
        KeepImprovements(conditions);
    }

    /// <summary>Keeps each latency of the present run that is longer than the shared archive's.</summary>
    public void KeepImprovements(StartingConditions conditions)
    {
        var latencies = Run.LongestLatencies;
        var records = sharedArchive.Records;
        foreach (var reception in CollectionsMarshal.AsSpan(Run.Seen))
        {
            if (latencies[reception] > records[reception].Latency)
            {
                var observation = new WorstObservation(
                    latencies[reception],
                    Run.LongestLatencySentAt[reception],
                    conditions
                );
                Improvements.Offer(reception, observation, Task);
            }
        }
    }
}
