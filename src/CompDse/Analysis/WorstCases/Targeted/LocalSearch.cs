using System.Runtime.InteropServices;
using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Lengthens one reception's latency by small changes to the conditions, and keeps each change that does not shorten
/// it. The <i>target frame</i> is the last frame of the reception's worst message, and a <i>competitor</i> is a frame
/// that uses a port on its route. The main move finds a competitor that came too early or too late in the last kept
/// run, and shifts its sender so that it just delays the target frame. Times are picoseconds.
/// </summary>
internal sealed class LocalSearch(SearchWorker worker)
{
    /// <summary>One move in this many is followed by another before the next run.</summary>
    private const int ExtraMoveOneIn = 3;

    // A competitor that delays the target frame already is seldom worth moving, so another is usually drawn instead.
    private const int MoveDelayingCompetitorOneIn = 4;
    private const int MostCompetitorDraws = 8;

    /// <summary>One more urgent competitor in this many is aimed as if it had the target frame's class.</summary>
    private const int UrgentAsEqualOneIn = 3;

    /// <summary>One competitor in this many is aimed anywhere in the busy period before the target frame.</summary>
    private const int AimEarlierOneIn = 4;

    /// <summary>
    /// The scale of a random shift is log-uniform, from the latency divided by this number up to the latency.
    /// </summary>
    private const double RandomShiftScaleRange = 1000;

    /// <summary>The moves to draw from. The more often a move is listed, the more often it is made.</summary>
    private static readonly Move[] WeightedMoves =
    [
        .. Enumerable.Repeat(Move.ReorderAndAlign, 3),
        .. Enumerable.Repeat(Move.Align, 6),
        Move.RandomShift,
    ];

    private static readonly Reordering[] Reorderings = [Reordering.ToFront, Reordering.ToBack, Reordering.ToAnyPlace];

    private readonly FlowTable _table = worker.Table;
    private readonly ConditionsBuilder _builder = new(worker.Table);

    /// <summary>What the ports on the route sent in the last kept run.</summary>
    private readonly List<Transmission> _log = [];

    /// <summary>The target frame on each hop in the last kept run.</summary>
    private readonly List<Transmission> _targetByHop = [];

    /// <summary>The ways in which a competitor's sender can be changed.</summary>
    private enum Move
    {
        /// <summary>Changes a periodic stream's place among the streams of its node, and then aligns it.</summary>
        ReorderAndAlign,

        /// <summary>Shifts the sender so that the competitor just delays the target frame.</summary>
        Align,

        /// <summary>Shifts the sender by a random time.</summary>
        RandomShift,
    }

    /// <summary>Where a periodic stream goes in the order of its node's streams.</summary>
    private enum Reordering
    {
        ToFront,
        ToBack,
        ToAnyPlace,
    }

    /// <summary>Searches from a known observation. The worker keeps every improvement that the runs show.</summary>
    public void Improve(int reception, WorstObservation start, int runs, Random random)
    {
        using var observer = new RouteObserver(worker, reception);
        var best = observer.Simulate(start.Conditions, start.Sent);
        KeepLog(observer);

        for (var run = 1; run < runs; run++)
        {
            _builder.Load(best.Conditions);
            MakeMove(observer.Reception, best.Latency, random);
            while (random.Next(ExtraMoveOneIn) == 0)
                MakeMove(observer.Reception, best.Latency, random);

            // The run must reach the same message as before, even if the moves have made that message earlier.
            var conditions = _builder.Build();
            var earliestSent = best.Sent - best.Latency + _builder.TimeShift;
            var observed = observer.Simulate(conditions, earliestSent);
            if (observed.Latency >= best.Latency)
            {
                best = observed;
                KeepLog(observer);
            }
        }
    }

    /// <summary>Whether a frame was on the wire at some time while the target frame waited at its port.</summary>
    private static bool Delays(Transmission frame, Transmission target) =>
        frame.End >= target.Ready && frame.Start <= target.Start;

    private static long DrawRandomShift(long latency, Random random)
    {
        var scale = latency * Math.Pow(RandomShiftScaleRange, -random.NextDouble());
        return (long)(scale * (random.NextDouble() - 0.5));
    }

    private void KeepLog(RouteObserver observer)
    {
        _log.Clear();
        _log.AddRange(worker.Run.Engine.Log);

        _targetByHop.Clear();
        for (var hop = 0; hop < observer.Reception.Legs.Length; hop++)
            _targetByHop.Add(observer.WorstFrameOn(hop));
    }

    private void MakeMove(Reception reception, long latency, Random random)
    {
        var competitor = ChooseCompetitor(reception, random);
        var stream = _table.StreamOn(competitor.Leg);
        var sender = _table.InitiatorOf(_table.Crossings[competitor.Leg].Stream);
        var move = WeightedMoves[random.Next(WeightedMoves.Length)];

        if (!stream.IsSporadic)
        {
            // Shifting the target frame's own node would shift the target frame too, so only its order can change.
            var sharesTargetsNode = stream.Node == _table.Streams[reception.Stream].Node;
            if (sharesTargetsNode || move == Move.ReorderAndAlign)
                Reorder(sender, random);
            if (sharesTargetsNode)
                return;
        }

        var aim = ChooseAim(competitor.Leg, _targetByHop[competitor.Hop], random);
        var arrival = aim - _table.OrderMargin - random.Next(_table.OrderSpan);
        var shift = move == Move.RandomShift ? DrawRandomShift(latency, random) : arrival - competitor.Frame?.Ready;
        ShiftSender(sender, shift, estimatedRelease: arrival - TravelTimeTo(competitor.Leg));
    }

    private Competitor ChooseCompetitor(Reception reception, Random random)
    {
        Competitor competitor = default;
        for (var draw = 0; draw < MostCompetitorDraws; draw++)
        {
            var hop = random.Next(reception.Legs.Length);
            var target = _targetByHop[hop];
            var legs = _table.LegsOn[_table.EdgeOf(reception.Legs[hop])];
            var leg = legs[random.Next(legs.Count)];
            competitor = new(hop, leg, FindNearestFrame(leg, target.Ready));

            var delaysTarget = competitor.Frame is { } frame && Delays(frame, target);
            if (!delaysTarget || random.Next(MoveDelayingCompetitorOneIn) == 0)
                break;
        }

        return competitor;
    }

    /// <summary>Chooses the instant just before which a competitor should reach the target frame's port.</summary>
    private long ChooseAim(int competitorLeg, Transmission target, Random random)
    {
        var competitorClass = _table.ClassOn(competitorLeg);
        var targetClass = _table.ClassOn(target.Frame.Leg);

        // A less urgent frame can only block, so it must have begun before the busy period does.
        if (competitorClass < targetClass)
            return StartOfBusyPeriod(target);

        // A more urgent frame may come at any time while the target frame waits. Half are aimed at the last moment.
        if (competitorClass > targetClass && random.Next(UrgentAsEqualOneIn) != 0)
        {
            var isAtLastMoment = random.Next(2) == 0;
            var range = isAtLastMoment ? 0 : target.Start - target.Ready;
            return target.Start - random.NextInt64(range);
        }

        if (random.Next(AimEarlierOneIn) == 0)
            return target.Ready - random.NextInt64(target.Ready - StartOfBusyPeriod(target) + 1);

        return target.Ready;
    }

    /// <summary>
    /// Since when the target frame's port has been busy with frames of its class or of more urgent ones.
    /// </summary>
    private long StartOfBusyPeriod(Transmission target)
    {
        var edge = _table.EdgeOf(target.Frame.Leg);
        var targetClass = _table.ClassOn(target.Frame.Leg);
        var start = target.Ready;

        var log = CollectionsMarshal.AsSpan(_log);
        for (var index = log.Length - 1; index >= 0; index--)
        {
            ref var transmission = ref log[index];
            if (transmission.Start > target.Start || transmission.End < start)
                continue;

            var leg = transmission.Frame.Leg;
            if (_table.EdgeOf(leg) == edge && _table.ClassOn(leg) >= targetClass)
                start = Math.Min(start, transmission.Ready);
        }

        return start;
    }

    /// <summary>
    /// The frame of a leg that was queued nearest to a time, or null if the log has no frame of that leg.
    /// </summary>
    private Transmission? FindNearestFrame(int leg, long time)
    {
        Transmission? nearest = null;
        var nearestDistance = long.MaxValue;
        foreach (ref var transmission in CollectionsMarshal.AsSpan(_log))
        {
            if (transmission.Frame.Leg != leg)
                continue;

            var distance = Math.Abs(transmission.Ready - time);
            if (distance < nearestDistance)
            {
                nearest = transmission;
                nearestDistance = distance;
            }
        }

        return nearest;
    }

    /// <summary>The time from a message's release to a leg's port, if it never has to wait.</summary>
    private long TravelTimeTo(int leg)
    {
        var crossings = _table.Crossings;
        var time = 0L;
        for (var earlier = crossings[leg].Parent; earlier != Leg.None; earlier = crossings[earlier].Parent)
            time += crossings[earlier].BusyTime + _table.DelayAfterGap[_table.EdgeOf(earlier)];
        return time;
    }

    /// <summary>Shifts a sporadic stream, or the whole node of a periodic stream.</summary>
    /// <param name="sender">The index of the stream.</param>
    /// <param name="shift">
    /// The time to add, or null if it is unknown because the log has no frame of the stream.
    /// </param>
    /// <param name="estimatedRelease">When to release the stream if it was silent or the shift is unknown.</param>
    private void ShiftSender(int sender, long? shift, long estimatedRelease)
    {
        var stream = _table.Streams[sender];
        ref var time = ref stream.IsSporadic ? ref _builder.Times[sender] : ref _builder.Starts[stream.Node];
        if (time != Silent && shift is not null)
            time += shift.Value;
        else
            time = stream.IsSporadic ? estimatedRelease : estimatedRelease - stream.Offset;
    }

    /// <summary>
    /// Swaps a periodic stream's place in the order with that of another periodic stream of its node.
    /// </summary>
    private void Reorder(int sender, Random random)
    {
        var streamsOfNode = _table.StreamsOf[_table.Streams[sender].Node];
        var places = _builder.Times;
        var reordering = Reorderings[random.Next(Reorderings.Length)];

        var partner = streamsOfNode[random.Next(streamsOfNode.Length)];
        foreach (var stream in streamsOfNode)
        {
            if (_table.Streams[stream].IsSporadic)
                continue;

            var isBetterPartner = reordering switch
            {
                Reordering.ToFront => places[stream] < places[partner],
                Reordering.ToBack => places[stream] > places[partner],
                _ => false,
            };

            // A sporadic stream has no place in the order, so any periodic stream replaces it.
            if (isBetterPartner || _table.Streams[partner].IsSporadic)
                partner = stream;
        }

        (places[sender], places[partner]) = (places[partner], places[sender]);
    }

    /// <summary>A stream that uses a port on the reception's route.</summary>
    /// <param name="Hop">The port's place on the route.</param>
    /// <param name="Leg">The stream's leg at that port.</param>
    /// <param name="Frame">The stream's frame that came nearest to the target frame, or null if none came.</param>
    private readonly record struct Competitor(int Hop, int Leg, Transmission? Frame);
}
