using System.Diagnostics;

namespace CompDse;

/// <summary>One thread of a search: its simulator, and what its runs have found beyond the archive.</summary>
internal sealed class Prospector(FlowTable table, Archive archive)
{
    private long _began;

    public FlowTable Table => table;

    public FlowRun Run { get; } = new(table);

    public Archive Found { get; } = new(table.Receptions.Count);

    /// <summary>The number of the task that it is working on.</summary>
    public int Task { get; set; }

    public int Runs { get; set; }

    /// <summary>The ticks of the stopwatch spent in runs. The rest of a search is the optimiser's.</summary>
    public long Simulating { get; private set; }

    public PathPlanner Planner => field ??= new(this);

    public Climber Climber => field ??= new(this);

    /// <summary>Simulates for some time, and then on until every reception has had a message.</summary>
    public void Try(StartingConditions conditions, long length = 0)
    {
        Begin(conditions);
        Run.RunUntil(length);
        Run.RunUntilAllSeen();
        End(conditions);
    }

    public void Begin(StartingConditions conditions)
    {
        _began = Stopwatch.GetTimestamp();
        Run.Reset(conditions);
    }

    public void End(StartingConditions conditions)
    {
        (Simulating, Runs) = (Simulating + Stopwatch.GetTimestamp() - _began, Runs + 1);
        Note(conditions);
    }

    /// <summary>Keeps what the present run has beyond the archive.</summary>
    public void Note(StartingConditions conditions)
    {
        var longest = Run.Longest;
        var records = archive.Records;
        foreach (var reception in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(Run.Seen))
        {
            if (longest[reception] > records[reception].Latency)
                Found.Offer(reception, new(longest[reception], Run.LongestSent[reception], conditions), Task);
        }
    }
}
