namespace CompDse.Traces.Following;

/// <summary>A time on a core or in the run queue, with the number of events that the tracer recorded in it.</summary>
internal readonly record struct Turn(long Start, long End, int Core, int Events = 0, Affinity? Affinity = null)
{
    public bool IsRunning => Core != StatusInterval.InRunQueue;

    public long Length => End - Start;
}
