using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Starting conditions in a form that is easy to change. Here a sporadic stream's first release does not depend on its
/// node's start, and times may be negative. Times are picoseconds.
/// </summary>
internal sealed class ConditionsBuilder(FlowTable table)
{
    private readonly FrameStream[] _streams = [.. table.Streams];

    /// <summary>For each node, when its periodic streams start.</summary>
    public long[] Starts { get; } = new long[table.Graph.Nodes.Length];

    /// <summary>For a sporadic stream, its first release. For any other stream, its place in the order.</summary>
    public long[] Times { get; } = new long[table.Streams.Count];

    /// <summary>
    /// What the latest <see cref="Build"/> added to every time, so that the first node starts at zero.
    /// </summary>
    public long TimeShift { get; private set; }

    /// <summary>Makes every node and every sporadic stream silent.</summary>
    public void SilenceAll()
    {
        Array.Fill(Starts, Silent);
        for (var index = 0; index < Times.Length; index++)
            Times[index] = _streams[index].IsSporadic ? Silent : index;
    }

    public bool IsSilent(int index)
    {
        var stream = _streams[index];
        return stream.IsSporadic ? Times[index] == Silent : Starts[stream.Node] == Silent;
    }

    /// <summary>Takes over the times of existing conditions, but not their drifts or their seed.</summary>
    public void Load(StartingConditions conditions)
    {
        conditions.Starts.CopyTo(Starts, 0);
        for (var index = 0; index < Times.Length; index++)
            Times[index] = _streams[index].IsSporadic ? conditions.FirstRelease(index) : conditions.Shifts[index];
        TimeShift = 0;
    }

    public StartingConditions Build()
    {
        var starts = ComputeStarts();
        var shifts = ComputeShifts(starts);

        TimeShift = -starts.Min();
        for (var node = 0; node < starts.Length; node++)
        {
            if (starts[node] != Silent)
                starts[node] += TimeShift;
        }

        return new(table, starts, shifts);
    }

    /// <summary>
    /// A node whose periodic streams have a start keeps that start. Any other node starts in time for its first
    /// sporadic release.
    /// </summary>
    private long[] ComputeStarts()
    {
        long[] starts = [.. Starts];
        for (var index = 0; index < _streams.Length; index++)
        {
            var stream = _streams[index];
            if (!stream.IsSporadic || Times[index] == Silent)
                continue;

            var hasFixedStart = table.HasPeriodic[stream.Node] && Starts[stream.Node] != Silent;
            if (!hasFixedStart)
                starts[stream.Node] = Math.Min(starts[stream.Node], Times[index] - stream.Offset);
        }

        return starts;
    }

    /// <summary>Makes each sporadic release relative to its node's start, before which it cannot come.</summary>
    private long[] ComputeShifts(long[] starts)
    {
        long[] shifts = [.. Times];
        for (var index = 0; index < shifts.Length; index++)
        {
            var stream = _streams[index];
            if (stream.IsSporadic && shifts[index] != Silent)
                shifts[index] = Math.Max(0, shifts[index] - stream.Offset - starts[stream.Node]);
        }

        return shifts;
    }
}
