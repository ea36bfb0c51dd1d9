namespace CompDse;

/// <summary>
/// All that decides a run of a <see cref="FlowSet"/>: when each node starts, how its clock drifts, when each sporadic
/// flow first sends, and the order of frames that are released at one instant. Every method returns new conditions.
/// </summary>
public sealed class StartingConditions
{
    /// <summary>In place of a time: the node or the flow sends nothing.</summary>
    internal const long Silent = Picoseconds.Never;

    internal StartingConditions(
        FlowTable table,
        long[] starts,
        long[] shifts,
        double[]? drifts = null,
        ulong chance = 0
    )
    {
        Table = table;
        Starts = starts;
        Shifts = shifts;
        Drifts = drifts;
        Chance = chance;
    }

    internal FlowTable Table { get; }

    /// <summary>By node, in picoseconds.</summary>
    internal long[] Starts { get; }

    /// <summary>
    /// By stream, the picoseconds that its releases are put off: less than the order's span, unless it is sporadic.
    /// </summary>
    internal long[] Shifts { get; }

    /// <summary>By node; null if all clocks are exact.</summary>
    internal double[]? Drifts { get; }

    /// <summary>
    /// Seeds the gaps of sporadic flows and the order of later releases. With zero, gaps are the shortest and the order
    /// stays.
    /// </summary>
    internal ulong Chance { get; }

    /// <summary>A node's start offset, or null if it stays silent.</summary>
    public Duration? StartOf(Node node) =>
        Starts[Table.Graph.IndexOf(node)] is not Silent and var start ? new(start) : null;

    /// <summary>By how much a node's clock runs fast.</summary>
    public Ratio DriftOf(Node node) => new(Drifts?[Table.Graph.IndexOf(node)] ?? 0);

    /// <summary>When a flow releases its first frame, or null if it stays silent.</summary>
    public Duration? FirstReleaseOf(Flow flow) =>
        Table.Streams.FindIndex(stream => stream.Spec.Name == flow.Name) is >= 0 and var index
            ? (FirstRelease(index) is not Silent and var time ? new(time) : null)
            : throw Spelling.Unknown("flow", flow.Name, Table.Set.Flows.Select(known => known.Name));

    /// <summary>These conditions with another start offset for a node.</summary>
    public StartingConditions WithStart(Node node, Duration offset) =>
        offset >= Duration.Zero && offset <= 1000.Seconds
            ? new(Table, With(Starts, node, offset.TotalPicoseconds), Shifts, Drifts, Chance)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"node '{node}' cannot start at {offset}. Give 0 to 1000 s."
            );

    /// <summary>
    /// These conditions with a node's clock running fast, by at most the set's <see cref="FlowSet.WithDrift"/>.
    /// </summary>
    public StartingConditions WithDrift(Node node, Ratio drift) =>
        drift.Value >= 0 && drift.Value <= Table.Set.LargestDrift
            ? new(Table, Starts, Shifts, With(Drifts ?? new double[Starts.Length], node, drift.Value), Chance)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"node '{node}' cannot drift by {drift}. Give 0% to {new Ratio(Table.Set.LargestDrift)}, or allow more in the set."
            );

    /// <summary>Simulates from zero to <paramref name="duration"/>.</summary>
    /// <returns>
    /// The longest latency of each of <see cref="FlowSet.Receptions"/>, or null for one that had no message.
    /// </returns>
    public IReadOnlyList<Duration?> Run(Duration duration)
    {
        var run = new FlowRun(Table);
        run.Reset(this);
        run.RunUntil(Math.Min(duration.NotNegative("the length of a run").TotalPicoseconds, Picoseconds.Never - 1));
        return Array.ConvertAll(run.Longest, latency => latency > 0 ? new Duration(latency) : default(Duration?));
    }

    internal static StartingConditions Synchronised(FlowTable table, Random random) =>
        new(table, new long[table.Graph.Nodes.Length], RandomOrder(table, random));

    internal static long[] RandomOrder(FlowTable table, Random random)
    {
        var ranks = new long[table.Streams.Count];
        for (var at = 0; at < ranks.Length; at++)
            ranks[at] = at;
        random.Shuffle(ranks);
        return ranks;
    }

    internal long FirstRelease(int index) =>
        Table.Streams[index] is var stream
        && (stream.IsAnswer || Starts[stream.Node] == Silent || Shifts[index] == Silent)
            ? Silent
            : Picoseconds.Add(
                Picoseconds.Add(Starts[stream.Node], OnClockOf(stream.Node, stream.Offset)),
                Shifts[index]
            );

    /// <summary>The real time in which a node's clock counts <paramref name="picoseconds"/>.</summary>
    internal long OnClockOf(int node, long picoseconds) =>
        Drifts is null ? picoseconds : Picoseconds.Round(picoseconds / (1 + Drifts[node]));

    private T[] With<T>(T[] values, Node node, T value)
    {
        T[] changed = [.. values];
        changed[Table.Graph.IndexOf(node)] = value;
        return changed;
    }
}
