namespace CompDse;

/// <summary>
/// The inputs that decide a run of a <see cref="FlowSet"/>: when each node starts, how its clock drifts, when each
/// sporadic flow first sends, and the order of frames that are released at one instant. Every method returns new
/// conditions.
/// </summary>
public sealed partial class StartingConditions
{
    /// <summary>Stands in place of a time for a node or a flow that sends nothing.</summary>
    internal const long Silent = Picoseconds.Never;

    /// <summary>The <see cref="Seed"/> of a run without random decisions.</summary>
    internal const ulong NoSeed = 0;

    private const int LatestStartSeconds = 1000;

    internal StartingConditions(
        FlowTable table,
        long[] starts,
        long[] shifts,
        double[]? drifts = null,
        ulong seed = NoSeed
    )
    {
        Table = table;
        Starts = starts;
        Shifts = shifts;
        Drifts = drifts;
        Seed = seed;
    }

    internal FlowTable Table { get; }

    /// <summary>The start of each node, in picoseconds.</summary>
    internal long[] Starts { get; }

    /// <summary>
    /// For each stream, the picoseconds by which its releases are delayed. A sporadic stream may have any shift. For
    /// other streams the shift only sets the order, and is less than <see cref="FlowTable.OrderSpan"/>.
    /// </summary>
    internal long[] Shifts { get; }

    /// <summary>The share by which each node's clock runs fast, or null if all clocks are exact.</summary>
    internal double[]? Drifts { get; }

    /// <summary>
    /// The seed for the gaps of sporadic flows and the order of later releases. With <see cref="NoSeed"/>, every gap is
    /// the shortest allowed and the order never changes.
    /// </summary>
    internal ulong Seed { get; }

    /// <summary>A node's start offset, or null if it stays silent.</summary>
    public Duration? StartOf(Node node) => DurationUnlessSilent(Starts[Table.Graph.IndexOf(node)]);

    /// <summary>By how much a node's clock runs fast.</summary>
    public Ratio DriftOf(Node node) => new(Drifts?[Table.Graph.IndexOf(node)] ?? 0);

    /// <summary>When a flow releases its first frame, or null if it stays silent.</summary>
    public Duration? FirstReleaseOf(Flow flow)
    {
        var index = Table.Streams.FindIndex(stream => stream.Spec.Name == flow.Name);
        if (index < 0)
            throw Spelling.Unknown("flow", flow.Name, Table.Set.Flows.Select(known => known.Name));

        return DurationUnlessSilent(FirstRelease(index));
    }

    /// <summary>These conditions with another start offset for a node.</summary>
    public StartingConditions WithStart(Node node, Duration offset)
    {
        if (offset < Duration.Zero || offset > LatestStartSeconds.Seconds)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"node '{node}' cannot start at {offset}. Give 0 to {LatestStartSeconds} s."
            );
        }

        long[] starts = [.. Starts];
        starts[Table.Graph.IndexOf(node)] = offset.TotalPicoseconds;
        return new(Table, starts, Shifts, Drifts, Seed);
    }

    /// <summary>
    /// These conditions with a node's clock running fast, by at most the set's <see cref="FlowSet.WithDrift"/>.
    /// </summary>
    public StartingConditions WithDrift(Node node, Ratio drift)
    {
        var isAllowed = drift.Value >= 0 && drift.Value <= Table.Set.LargestDrift;
        if (!isAllowed)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"node '{node}' cannot drift by {drift}. Give 0% to {new Ratio(Table.Set.LargestDrift)}, or allow more in the set."
            );
        }

        var drifts = Drifts is null ? new double[Starts.Length] : [.. Drifts];
        drifts[Table.Graph.IndexOf(node)] = drift.Value;
        return new(Table, Starts, Shifts, drifts, Seed);
    }

    /// <summary>All nodes start at zero with exact clocks, and simultaneous frames have a random order.</summary>
    internal static StartingConditions Synchronised(FlowTable table, Random random) =>
        new(table, new long[table.Graph.Nodes.Length], RandomOrder(table, random));

    /// <summary>Draws <see cref="Shifts"/> that put the streams in a random order.</summary>
    internal static long[] RandomOrder(FlowTable table, Random random)
    {
        var shifts = new long[table.Streams.Count];
        for (var stream = 0; stream < shifts.Length; stream++)
            shifts[stream] = stream;
        random.Shuffle(shifts);
        return shifts;
    }

    /// <summary>When the clock first releases a stream, or <see cref="Silent"/> if it never does.</summary>
    internal long FirstRelease(int streamIndex)
    {
        var stream = Table.Streams[streamIndex];
        if (stream.IsAnswer || Starts[stream.Node] == Silent || Shifts[streamIndex] == Silent)
            return Silent;

        var due = Picoseconds.Add(Starts[stream.Node], RealTimeOf(stream.Node, stream.Offset));
        return Picoseconds.Add(due, Shifts[streamIndex]);
    }

    /// <summary>The real time in which a node's clock counts <paramref name="picoseconds"/>.</summary>
    internal long RealTimeOf(int node, long picoseconds) =>
        Drifts is null ? picoseconds : Picoseconds.Round(picoseconds / (1 + Drifts[node]));

    private static Duration? DurationUnlessSilent(long time) => time == Silent ? null : new Duration(time);
}
