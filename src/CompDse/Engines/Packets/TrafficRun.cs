namespace CompDse;

/// <summary>Sends traffic through the packet engine. A second run allocates nothing.</summary>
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
        _engine = new PacketEngine(routes);
        Delays = new long[traffic.Arrivals.Count];
    }

    /// <summary>The picoseconds that each message took. A message to its own source takes none.</summary>
    public long[] Delays { get; }

    public void Run()
    {
        _engine.Reset();
        for (var message = 0; message < Delays.Length; message++)
        {
            var arrival = _arrivals[message];
            var time = arrival.Time.TotalPicoseconds;
            RunUntil(time);
            if (_firstLegs[message] == Leg.None)
                continue;

            var frame = new Frame(_firstLegs[message], Bytes: 0, message, Sent: time, IsLast: true);
            _engine.Send(time, arrival.Size.TotalBytes, frame);
        }

        RunUntil(Picoseconds.Never - 1);
    }

    private void RunUntil(long time)
    {
        while (_engine.TryDeliver(time, out var delivery))
            Delays[delivery.Message] = delivery.Time - delivery.Sent;
    }
}
