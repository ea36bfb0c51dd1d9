using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// Builds conditions that give one reception a long latency, hop by hop. A run shows when the reception's frame, the
/// <i>target frame</i>, reaches the next port. The streams that join its route there are then scheduled backwards from
/// that instant, so that each input link delivers an unbroken train of frames that ends just ahead of the target frame.
/// Times are picoseconds.
/// </summary>
internal sealed class InterferencePlanner
{
    private const int NoHop = -1;

    /// <summary>In a rank, one hop outweighs any message's busy time, which is taken to be below a second.</summary>
    private const double RankPerHop = 1e12;

    /// <summary>
    /// This rank is below all others, so that the longest less urgent message starts first and blocks.
    /// </summary>
    private const double BlockingRank = -1e15;

    /// <summary>
    /// In a varied plan, one message in this many may be ranked as if it shared one hop more or less.
    /// </summary>
    private const int MisrankOneIn = 20;

    /// <summary>One varied plan for a port in this many does not bring the leaving messages forward.</summary>
    private const int NoAdvanceOneIn = 4;

    private readonly SearchWorker _worker;
    private readonly FlowTable _table;
    private readonly ConditionsBuilder _builder;
    private readonly ReleaseScheduler _scheduler;

    /// <summary>For each stream, the last hop of the reception's route that it shares.</summary>
    private readonly int[] _lastSharedHop;

    // These lists are kept from plan to plan only to save allocations.
    private readonly List<Interferer> _interferers = [];
    private readonly List<(double Rank, int Stream)> _sourceOrder = [];

    public InterferencePlanner(SearchWorker worker)
    {
        _worker = worker;
        _table = worker.Table;
        _builder = new(_table);
        _lastSharedHop = new int[_table.Streams.Count];
        _scheduler = new(_table, _builder, _lastSharedHop);
    }

    /// <param name="reception">The reception whose latency is to be long.</param>
    /// <param name="runs">The most runs to make. A whole plan needs one run for each hop.</param>
    /// <param name="random">The random numbers that vary the plan, or null for the plan without variation.</param>
    /// <returns>What the last run showed of the reception.</returns>
    public WorstObservation Plan(int reception, int runs, Random? random)
    {
        using var observer = new RouteObserver(_worker, reception);
        var legs = observer.Reception.Legs;
        FindLastSharedHops(legs);

        // An answer is released by its request, so the request is what the plan can place.
        var sender = _table.InitiatorOf(observer.Reception.Stream);
        _builder.SilenceAll();
        PlanSource(sender, random);
        var hyperperiod = _table.Hyperperiod(_table.Streams[sender].Node);
        var observed = observer.Simulate(_builder.Build(), earliestSent: hyperperiod);

        // The source's plan covers the first hop, unless the target frame is an answer.
        var firstHop = sender == observer.Reception.Stream ? 1 : 0;
        var endHop = Math.Min(legs.Length, firstHop + runs - 1);
        for (var hop = firstHop; hop < endHop; hop++)
        {
            // A run's times differ from the builder's by a shift, which changes with every build.
            var sent = observed.Sent - _builder.TimeShift;
            var arrival = observer.WorstFrameOn(hop).Ready - _builder.TimeShift;
            PlanPort(legs[hop], hop, arrival, random);

            var conditions = _builder.Build();
            observed = observer.Simulate(conditions, earliestSent: sent - observed.Latency + _builder.TimeShift);
        }

        return observed;
    }

    private static int CompareByTrainOrder(Interferer a, Interferer b) =>
        (a.InputEdge, a.Kind, a.Rank, a.Leg).CompareTo((b.InputEdge, b.Kind, b.Rank, b.Leg));

    private void FindLastSharedHops(int[] route)
    {
        Array.Fill(_lastSharedHop, NoHop);
        for (var hop = 0; hop < route.Length; hop++)
        {
            foreach (var leg in _table.LegsOn[_table.EdgeOf(route[hop])])
                _lastSharedHop[_table.Crossings[leg].Stream] = hop;
        }
    }

    /// <summary>
    /// Messages that leave the route sooner get lower ranks, and so go first. Among those that leave together the
    /// longest goes first, since it holds the next port while the others come in.
    /// </summary>
    private double ChooseRank(int leg, Random? random)
    {
        var crossing = _table.Crossings[leg];
        var hopRank = _lastSharedHop[crossing.Stream] * RankPerHop;
        if (random is null)
            return hopRank - crossing.BusyTime;

        var variedBusyTime = crossing.BusyTime * (1 + random.NextDouble());
        var extraHops = random.Next(MisrankOneIn) == 0 ? random.Next(-1, 2) : 0;
        return hopRank - variedBusyTime + (extraHops * RankPerHop);
    }

    /// <summary>
    /// Releases the sender at time zero, and the other streams of its node just before it in the order.
    /// </summary>
    private void PlanSource(int sender, Random? random)
    {
        var node = _table.Streams[sender].Node;
        _sourceOrder.Clear();
        foreach (var stream in _table.StreamsOf[node])
            _sourceOrder.Add((ChooseRankAtSource(stream, sender, random), stream));
        _sourceOrder.Sort();

        _builder.Starts[node] = -_table.Streams[sender].Offset;
        for (var place = 0; place < _sourceOrder.Count; place++)
            _builder.Times[_sourceOrder[place].Stream] = place;
    }

    private double ChooseRankAtSource(int stream, int sender, Random? random)
    {
        if (stream == sender)
            return double.MaxValue;

        var leg = _table.Streams[stream].FirstLeg;
        var isLessUrgent = _table.ClassOn(leg) < _table.Streams[sender].Class;
        return isLessUrgent ? BlockingRank - _table.Crossings[leg].BusyTime : ChooseRank(leg, random);
    }

    /// <summary>Schedules the streams that use a port of the route and are still silent.</summary>
    /// <param name="targetLeg">The target frame's leg at the port.</param>
    /// <param name="hop">The port's place on the route.</param>
    /// <param name="arrival">When the target frame reaches the port.</param>
    /// <param name="random">The random numbers that vary the plan, or null.</param>
    private void PlanPort(int targetLeg, int hop, long arrival, Random? random)
    {
        var blockingLeg = CollectInterferers(targetLeg, hop, random);
        _interferers.Sort(CompareByTrainOrder);

        var advancesLeaving = random is null || random.Next(NoAdvanceOneIn) != 0;
        var interferers = CollectionsMarshal.AsSpan(_interferers);
        var busyFrom = TrainTiming.SetDueTimes(interferers, arrival, _table.OrderMargin, advancesLeaving);

        // A less urgent message delays the target frame only if it has begun before all the others arrive.
        if (blockingLeg != Leg.None)
        {
            var blocker = CreateInterferer(blockingLeg, InterfererKind.Leaving, rank: 0);
            blocker.Due = busyFrom - _table.OrderSpan - _table.OrderMargin;
            _interferers.Add(blocker);
        }

        _scheduler.Schedule(_interferers);
    }

    /// <summary>Lists the port's silent streams that are at least as urgent as the target frame.</summary>
    /// <returns>The leg of the longest silent message that is less urgent, or <see cref="Leg.None"/>.</returns>
    private int CollectInterferers(int targetLeg, int hop, Random? random)
    {
        var targetClass = _table.ClassOn(targetLeg);
        var blockingLeg = Leg.None;
        _interferers.Clear();
        foreach (var leg in _table.LegsOn[_table.EdgeOf(targetLeg)])
        {
            var crossing = _table.Crossings[leg];
            if (_table.Streams[crossing.Stream].IsAnswer || !_builder.IsSilent(crossing.Stream))
                continue;

            if (_table.ClassOn(leg) >= targetClass)
                _interferers.Add(CreateInterferer(leg, KindOf(leg, targetClass, hop), ChooseRank(leg, random)));
            else if (blockingLeg == Leg.None || crossing.BusyTime > _table.Crossings[blockingLeg].BusyTime)
                blockingLeg = leg;
        }

        return blockingLeg;
    }

    private InterfererKind KindOf(int leg, int targetClass, int hop)
    {
        if (_table.ClassOn(leg) > targetClass)
            return InterfererKind.MoreUrgent;

        return _lastSharedHop[_table.Crossings[leg].Stream] > hop ? InterfererKind.Staying : InterfererKind.Leaving;
    }

    private Interferer CreateInterferer(int leg, InterfererKind kind, double rank)
    {
        var crossing = _table.Crossings[leg];
        var inputBusyTime = crossing.Parent == Leg.None ? 0 : _table.Crossings[crossing.Parent].BusyTime;
        return new(crossing.Stream, leg, _table.InputEdgeOf(leg), inputBusyTime, kind, rank);
    }
}
