namespace CompDse.Traces;

/// <summary>A time for which a task had a core without a break. Times are in picoseconds.</summary>
internal class RtosTurn(RtosTask task, RtosCore core, long start)
{
    public RtosTask Task => task;

    public RtosCore Core => core;

    public long Start { get; } = start;

    public long End { get; set; } = start;

    public long Length => End - Start;

    /// <summary>The number of turns that began before a time, in a list that is in order of time.</summary>
    public static int CountBefore(IReadOnlyList<RtosTurn> turns, long time) =>
        SortedTimes.CountBefore(turns, turn => turn.Start, time);
}
