using System.Runtime.InteropServices;
using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Builds bad conditions for one reception, hop by hop. A run says when its frame reaches the next port. Then all that
/// joins its route there is scheduled backwards from that instant, so that each input link delivers an unbroken train
/// that ends just ahead of it.
/// </summary>
internal sealed class PathPlanner(Prospector prospector)
{
    private readonly FlowTable _table = prospector.Table;
    private readonly Draft _draft = new(prospector.Table);
    private readonly List<Car> _cars = [];

    /// <summary>By edge, the time by which the next frame to be planned must have left it.</summary>
    private readonly long[] _freeUntil = new long[prospector.Table.Graph.Edges.Length];

    /// <summary>By stream, the last hop of the route that it shares, and when it should ideally be released.</summary>
    private readonly int[] _lastHop = new int[prospector.Table.Streams.Count];
    private readonly long[] _ideal = new long[prospector.Table.Streams.Count];
    private readonly List<int> _order = [];

    /// <param name="reception">Whose latency is to be long.</param>
    /// <param name="runs">The most runs to take. It needs one for each hop.</param>
    /// <param name="random">Varies the plan; null for the plain one.</param>
    public WorstObservation Build(int reception, int runs, Random? random)
    {
        using var view = new RouteView(prospector, reception);
        var legs = view.Reception.Legs;
        Array.Fill(_lastHop, -1);
        for (var hop = 0; hop < legs.Length; hop++)
        {
            foreach (var leg in _table.LegsOn[_table.EdgeOf(legs[hop])])
                _lastHop[_table.Crossings[leg].Stream] = hop;
        }

        // An answer is released by its request, so that is what is placed.
        var own = view.Reception.Stream - Math.Max(0, _table.Streams[view.Reception.Stream].Role - Role.Request);
        _draft.Silence();
        PlaceSource(own, random);
        var record = view.Try(_draft.ToConditions(), _table.Hyperperiod(_table.Streams[own].Node));
        for (var hop = own == view.Reception.Stream ? 1 : 0; hop < legs.Length && --runs > 0; hop++)
        {
            var sent = record.Sent - _draft.Origin;
            PlaceJoining(legs[hop], hop, view.Worst(hop).Ready - _draft.Origin, random);
            record = view.Try(_draft.ToConditions(), sent - record.Latency + _draft.Origin);
        }

        return record;
    }

    // What leaves the route soonest goes first, and then the longest, which holds the next port while the others come
    // in.
    private double Rank(int leg, Random? random)
    {
        var (stream, _, cost) = _table.Crossings[leg];
        return (_lastHop[stream] * 1e12)
            - (cost * (random is null ? 1 : 1 + random.NextDouble()))
            + (random?.Next(20) == 0 ? 1e12 * random.Next(-1, 2) : 0);
    }

    // At its own node, all that shares its first link is released just before it.
    private void PlaceSource(int own, Random? random)
    {
        var node = _table.Streams[own].Node;
        _cars.Clear();
        foreach (var index in _table.StreamsOf[node])
        {
            var leg = _table.Streams[index].FirstLeg;
            var rank =
                index == own ? double.MaxValue
                : _table.ClassOn(leg) < _table.Streams[own].Class ? -1e15 - _table.Crossings[leg].Cost
                : Rank(leg, random);
            _cars.Add(new() { Stream = index, Rank = rank });
        }

        _cars.Sort(static (a, b) => (a.Rank, a.Stream).CompareTo((b.Rank, b.Stream)));
        _draft.Starts[node] = -_table.Streams[own].Offset;
        for (var place = 0; place < _cars.Count; place++)
            _draft.Times[_cars[place].Stream] = place;
    }

    private void PlaceJoining(int ownLeg, int hop, long arrival, Random? random)
    {
        var edge = _table.EdgeOf(ownLeg);
        var ownClass = _table.ClassOn(ownLeg);
        var blocker = Leg.None;
        _cars.Clear();
        foreach (var leg in _table.LegsOn[edge])
        {
            var (index, parent, cost) = _table.Crossings[leg];
            var stream = _table.Streams[index];
            if (
                stream.IsAnswer
                || (stream.Role == Role.Sporadic ? _draft.Times[index] : _draft.Starts[stream.Node]) != Silent
            )
            {
                continue;
            }
            if (_table.ClassOn(leg) < ownClass)
                blocker = blocker == Leg.None || cost > _table.Crossings[blocker].Cost ? leg : blocker;
            else
            {
                _cars.Add(
                    CarOf(
                        leg,
                        _table.ClassOn(leg) > ownClass ? 2
                            : _lastHop[index] > hop ? 1
                            : 0,
                        Rank(leg, random)
                    )
                );
            }
        }

        _cars.Sort(static (a, b) => (a.Input, a.Part, a.Rank, a.Leg).CompareTo((b.Input, b.Part, b.Rank, b.Leg)));
        var opening = TimeTrains(arrival, random);
        if (blocker != Leg.None)
            _cars.Add(CarOf(blocker, 0, 0) with { Due = opening - _table.OrderSpan - _table.Margin });
        ScheduleBackwards();
    }

    private Car CarOf(int leg, int part, double rank)
    {
        var (stream, parent, _) = _table.Crossings[leg];
        return new()
        {
            Stream = stream,
            Leg = leg,
            Part = part,
            Rank = rank,
            Input = parent == Leg.None ? Leg.None : _table.EdgeOf(parent),
            Length = parent == Leg.None ? 0 : _table.Crossings[parent].Cost,
        };
    }

    /// <summary>
    /// Sets when each car is due at the port. Those that stay on the route come last, so that they are a train at the
    /// next port too. Those that leave it come as soon as the longest train has made the port busy. More urgent ones
    /// may come while the frame waits.
    /// </summary>
    /// <returns>When the first is due.</returns>
    private long TimeTrains(long arrival, Random? random)
    {
        var cars = CollectionsMarshal.AsSpan(_cars);
        var opening = arrival;
        var trains = 0;
        for (var (first, end) = (0, 0); first < cars.Length; first = end)
        {
            var firstUrgent = first;
            for (end = first; end < cars.Length && cars[end].Input == cars[first].Input; end++)
                firstUrgent += cars[end].Part < 2 ? 1 : 0;

            // Each train ends at an instant of its own, so that no order hangs on a tie.
            var last = firstUrgent == first ? first : firstUrgent - 1;
            var due = arrival - (++trains * _table.Margin);
            for (var (at, time) = (last, due); at >= first; time -= cars[at--].Length + 1)
                cars[at].Due = time;
            for (var at = last + 1; at < end; at++)
                cars[at].Due = cars[at - 1].Due + cars[at].Length;
            opening = Math.Min(opening, cars[first].Due);
        }

        var advance = 0L;
        var input = int.MinValue;
        var isEager = random?.Next(4) != 0;
        foreach (ref var car in cars)
        {
            if (car.Input != input)
            {
                (input, advance) = (
                    car.Input,
                    isEager && car.Due > opening ? car.Due - opening - (++trains * _table.Margin) : 0
                );
            }
            car.Due -= car.Part == 0 && (car.Due < arrival - 1_000_000 || advance > 0) ? advance : 0;
        }

        return opening;
    }

    // The latest first, each is given the last slot on every link of its way that still gets it there in time.
    private void ScheduleBackwards()
    {
        _cars.Sort(static (a, b) => (b.Due, b.Leg).CompareTo((a.Due, a.Leg)));
        Array.Fill(_freeUntil, long.MaxValue);
        Array.Fill(_ideal, Silent);
        foreach (var car in _cars)
        {
            var time = car.Due;
            for (var leg = _table.Crossings[car.Leg].Parent; leg != Leg.None; leg = _table.Crossings[leg].Parent)
            {
                var edge = _table.EdgeOf(leg);
                time = _freeUntil[edge] =
                    Math.Min(time - _table.AfterGap[edge], _freeUntil[edge]) - _table.Crossings[leg].Cost;
            }

            _ideal[car.Stream] = Math.Min(_ideal[car.Stream], time);
        }

        foreach (var car in _cars)
        {
            var stream = _table.Streams[car.Stream];
            if (stream.Role == Role.Sporadic)
                _draft.Times[car.Stream] = _ideal[car.Stream];
            else if (_draft.Starts[stream.Node] == Silent)
                PlaceNode(stream.Node);
        }
    }

    // A node's periodic flows are released together. They go in the order of their ideal times, from a start that makes
    // none late.
    private void PlaceNode(int node)
    {
        _order.Clear();
        _order.AddRange(_table.StreamsOf[node].Where(index => _table.Streams[index].Role != Role.Sporadic));
        _order.Sort((a, b) => (_ideal[a], -_lastHop[a], a).CompareTo((_ideal[b], -_lastHop[b], b)));
        var start = Silent;
        for (var place = 0; place < _order.Count; place++)
        {
            var index = _order[place];
            var stream = _table.Streams[_order[place]];
            _draft.Times[index] = place;
            if (_ideal[index] != Silent)
                start = Math.Min(start, _ideal[index] - stream.Offset - Ahead(place) - _order.Count);
        }

        _draft.Starts[node] = start;
    }

    /// <summary>
    /// The work that the node's port sends before the stream at this place: the very first, and then by class and by
    /// order.
    /// </summary>
    private long Ahead(int place)
    {
        var own = _table.Streams[_order[place]];
        var work = 0L;
        for (var other = 0; other < _order.Count && place > 0; other++)
        {
            var stream = _table.Streams[_order[other]];
            var urgency = _table.ClassOn(stream.FirstLeg).CompareTo(_table.ClassOn(own.FirstLeg));
            if (
                stream.Offset == own.Offset
                && _table.EdgeOf(stream.FirstLeg) == _table.EdgeOf(own.FirstLeg)
                && (other == 0 || urgency > 0 || (urgency == 0 && other < place))
            )
            {
                work += _table.Crossings[stream.FirstLeg].Cost;
            }
        }

        return work;
    }

    /// <summary>
    /// A message in the train that an input link delivers to a port. Its part is 0 if it leaves the route there, 1 if
    /// it stays, 2 if it is more urgent.
    /// </summary>
    private record struct Car(int Stream, int Leg, int Input, int Part, double Rank, long Length, long Due);
}
