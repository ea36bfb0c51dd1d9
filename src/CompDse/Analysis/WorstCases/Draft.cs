using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Starting conditions while they are worked on. Here a sporadic flow has a time of its own, whatever its node's start,
/// and times may be negative.
/// </summary>
internal sealed class Draft(FlowTable table)
{
    private readonly FrameStream[] _streams = [.. table.Streams];

    /// <summary>By node, when its periodic flows start.</summary>
    public long[] Starts { get; } = new long[table.Graph.Nodes.Length];

    /// <summary>By stream: a sporadic one's first release, or a periodic one's place in the order.</summary>
    public long[] Times { get; } = new long[table.Streams.Count];

    /// <summary>What the last conditions added to every time, so that the first is zero.</summary>
    public long Origin { get; private set; }

    public void Silence()
    {
        Array.Fill(Starts, Silent);
        for (var index = 0; index < Times.Length; index++)
            Times[index] = _streams[index].Role == Role.Sporadic ? Silent : index;
    }

    public void Load(StartingConditions conditions)
    {
        conditions.Starts.CopyTo(Starts, 0);
        for (var index = 0; index < Times.Length; index++)
        {
            Times[index] =
                _streams[index].Role == Role.Sporadic ? conditions.FirstRelease(index) : conditions.Shifts[index];
        }
        Origin = 0;
    }

    public StartingConditions ToConditions()
    {
        // A node with both kinds of flow starts when its periodic ones say, and its sporadic ones cannot send before
        // that.
        long[] starts = [.. Starts],
            shifts = [.. Times];
        for (var index = 0; index < shifts.Length; index++)
        {
            var stream = _streams[index];
            if (
                stream.Role == Role.Sporadic
                && shifts[index] != Silent
                && (Starts[stream.Node] == Silent || !table.HasPeriodic[stream.Node])
            )
            {
                starts[stream.Node] = Math.Min(starts[stream.Node], shifts[index] - stream.Offset);
            }
        }

        for (var index = 0; index < shifts.Length; index++)
        {
            if (_streams[index].Role == Role.Sporadic && shifts[index] != Silent)
                shifts[index] = Math.Max(0, shifts[index] - _streams[index].Offset - starts[_streams[index].Node]);
        }

        Origin = -starts.Min();
        for (var node = 0; node < starts.Length; node++)
            starts[node] = starts[node] == Silent ? Silent : starts[node] + Origin;
        return new(table, starts, shifts);
    }
}
