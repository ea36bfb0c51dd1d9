namespace CompDse;

/// <summary>The built-in packet-level model of a topology.</summary>
internal sealed class PacketModel(Network network, Framing framing) : DelayModel
{
    public override string ToString() => $"ethernet on {network}";

    internal override long[] Delays(Traffic traffic)
    {
        var run = new TrafficRun(network, framing, traffic);
        run.Run();
        return run.Delays;
    }
}

/// <summary>Traffic on the packet engine. A second run allocates nothing.</summary>
internal sealed class TrafficRun
{
    private readonly IReadOnlyList<Arrival> _arrivals;
    private readonly int[] _firstLegs;
    private readonly PacketEngine _engine;

    public TrafficRun(Network network, Framing framing, Traffic traffic)
    {
        var routes = new RouteTable(network.Graph, framing);
        _arrivals = traffic.Arrivals;
        _firstLegs = routes.Add(traffic);
        Delays = new long[traffic.Arrivals.Count];
        _engine = new(routes);
    }

    public long[] Delays { get; }

    public void Run()
    {
        _engine.Reset();
        for (var at = 0; at < Delays.Length; at++)
        {
            var time = _arrivals[at].Time.TotalPicoseconds;
            RunUntil(time);
            if (_firstLegs[at] != Leg.None)
                _engine.Send(time, _arrivals[at].Size.TotalBytes, new(_firstLegs[at], 0, at, time, IsLast: true));
        }

        RunUntil(Picoseconds.Never - 1);
    }

    private void RunUntil(long time)
    {
        while (_engine.TryDeliver(time, out var delivery))
            Delays[delivery.Message] = delivery.Time - delivery.Sent;
    }
}
