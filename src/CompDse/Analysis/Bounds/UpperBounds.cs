namespace CompDse;

/// <summary>A latency that is never exceeded, in picoseconds; or why there is none.</summary>
internal readonly record struct UpperBound(long? Latency, string? Lack);

/// <summary>
/// Network calculus, port by port: a port's delay widens the arrival curves of all that leaves it. Where routes form a
/// cycle, the delays are raised from nothing until they no longer change. The bounds hold for any offsets, order and
/// drift.
/// </summary>
internal sealed class UpperBounds
{
    private const int MostRounds = 300;
    private const string Shaped = "a credit-based shaper is involved",
        Unsettled = "the analysis does not settle at this load";

    private readonly FlowTable _table;
    private readonly Framing _framing;

    // By leg: the longest and the shortest that a frame takes from being queued to its last bit.
    private readonly UpperBound[] _most;
    private readonly long[] _least;

    private UpperBounds(FlowTable table)
    {
        _table = table;
        _framing = table.Set.Framing;
        _least =
        [
            .. table.Crossings.Select((_, leg) => table.TimeOn(table.EdgeOf(leg), ShortestFrame(table.StreamOn(leg)))),
        ];
        _most = Array.ConvertAll(_least, least => new UpperBound(least, null));
    }

    public static UpperBound[] Of(FlowTable table)
    {
        var bounds = new UpperBounds(table);
        bounds.Settle();
        return [.. table.Receptions.Select(bounds.Of)];
    }

    private int ShortestFrame(FrameStream stream) =>
        stream.LeastBytes < stream.Bytes && stream.Bytes > _framing.MostPayload
            ? _framing.OnWire(1)
            : _framing.OnWire(stream.LeastBytes - ((_framing.FramesOf(stream.LeastBytes) - 1) * _framing.MostPayload));

    private UpperBound Of(Reception reception)
    {
        if (reception.Legs.Select(leg => _most[leg].Lack).FirstOrDefault(lack => lack is not null) is { } lack)
            return new(null, lack);

        var stream = _table.Streams[reception.Stream];
        var last = _table.Graph.Targets[_table.EdgeOf(reception.Legs[^1])];
        var way =
            reception.Legs.Sum(leg => _most[leg].Latency!.Value + _table.After(_table.EdgeOf(leg)))
            - _table.Graph.Nodes[last].Delay.TotalPicoseconds;
        return new(way + ((_framing.FramesOf(stream.Bytes) - 1) * stream.Spacing), null);
    }

    private void Settle()
    {
        var stale = new SortedSet<int>(
            Enumerable.Range(0, _table.LegsOn.Length).Where(edge => _table.LegsOn[edge].Count > 0)
        );
        for (var round = 0; stale.Count > 0; round++)
        {
            foreach (var edge in stale.ToList())
            {
                stale.Remove(edge);
                foreach (
                    var legs in _table
                        .LegsOn[edge]
                        .GroupBy(_table.ClassOn)
                        .Where(legs => _most[legs.First()].Lack is null)
                )
                {
                    var bound = round < MostRounds ? Analyse(edge, legs.Key) : new(null, Unsettled);
                    foreach (var leg in legs.Where(leg => bound.Latency is null || bound.Latency > _most[leg].Latency))
                    {
                        _most[leg] = bound;
                        stale.UnionWith(Below(leg).Select(_table.EdgeOf));
                    }
                }
            }
        }
    }

    private List<int> Below(int leg)
    {
        var below = new List<int> { leg };
        for (var at = 0; at < below.Count; at++)
        {
            for (
                var next = _table.Routes.Legs[below[at]].Next;
                next != Leg.None;
                next = _table.Routes.Legs[next].Sibling
            )
            {
                below.Add(next);
            }
        }

        return below[1..];
    }

    private IEnumerable<int> Above(int leg)
    {
        for (var parent = _table.Crossings[leg].Parent; parent != Leg.None; parent = _table.Crossings[parent].Parent)
            yield return parent;
    }

    private UpperBound Analyse(int edge, int trafficClass)
    {
        var legs = _table.LegsOn[edge].ToLookup(leg => _table.ClassOn(leg).CompareTo(trafficClass));
        var gap = _table.TimeOn(edge, _framing.Gap);

        // A shaper holds frames back and lets them go together, which this analysis does not follow.
        if (_table.Routes.Classes.GetValueOrDefault(edge, []).Skip(trafficClass).Any(share => share > 0))
            return new(null, Shaped);
        if (
            legs[0]
                .Concat(legs[1])
                .SelectMany(Above)
                .Select(leg => _most[leg].Lack)
                .FirstOrDefault(lack => lack is not null) is
            { } lack
        )
        {
            return new(null, lack);
        }

        var blocking = legs[-1].Select(LongestFrame).DefaultIfEmpty().Max();
        var delay = new PortBound(
            Groups(edge, legs[0]),
            Groups(edge, legs[1]),
            blocking,
            legs[0].Min(leg => _least[leg]) + gap
        ).Delay();
        return delay < 1e17 ? new((long)Math.Floor(delay.Value) - gap, null) : new(null, Unsettled);
    }

    private double LongestFrame(int leg) =>
        _table.TimeOn(_table.EdgeOf(leg), _framing.OnWire(_table.StreamOn(leg).Bytes))
        + _table.TimeOn(_table.EdgeOf(leg), _framing.Gap);

    private List<InputGroup> Groups(int edge, IEnumerable<int> legs) =>
        [
            .. legs.GroupBy(leg =>
                    _table.Crossings[leg].Parent is not Leg.None and var parent ? _table.EdgeOf(parent) : Leg.None
                )
                .Select(input => new InputGroup(
                    [.. input.Select(Curve)],
                    input.Key == Leg.None ? double.PositiveInfinity : Slope(input.Key, edge)
                )),
        ];

    // A frame's time is rounded to a picosecond, which at an odd rate can make a link look a little faster than it is.
    private double Slope(int input, int edge)
    {
        var from = Picoseconds.PerByte(_table.Graph.Edges[input].Bandwidth);
        var to = Picoseconds.PerByte(_table.Graph.Edges[edge].Bandwidth);
        var shortest = Math.Max(1, _framing.OnWire(0));
        return from == to
            ? 1
            : (to + (to % 1 == 0 ? 0 : 1.0 / shortest)) / (from - (from % 1 == 0 ? 0 : 1.0 / shortest));
    }

    private ArrivalCurve Curve(int leg)
    {
        var (index, _, cost) = _table.Crossings[leg];
        var stream = _table.Streams[index];
        var jitter = _table.OrderSpan + Above(leg).Sum(parent => (double)_most[parent].Latency!.Value - _least[parent]);
        if (!stream.IsAnswer)
            return new(Fastest(stream.Period), jitter, cost, LongestFrame(leg), Fastest(stream.Spacing));

        // Between two answers of one kind lie the way there, the way back and two processing times.
        var data = stream.Role == Role.Data ? index : index - 1;
        var roundTrip = _table
            .Receptions.Where(reception => reception.Stream == data || reception.Stream == data + 1)
            .SelectMany(reception => reception.Legs)
            .Sum(each => _least[each]);
        return new(
            Fastest(stream.Period),
            jitter,
            (double)cost * stream.Repeats,
            cost,
            roundTrip + (2.0 * stream.Spec.Spacing.TotalPicoseconds),
            Margin: 1
        );
    }

    private double Fastest(long time) => time == 0 ? 0 : Math.Max(1, Math.Floor(time / (1 + _table.Set.LargestDrift)));
}
