namespace CompDse;

internal sealed class TrafficGenerator
{
    private readonly Network _network;
    private readonly long _end,
        _least,
        _most;
    private readonly Random _random;
    private readonly int[] _hosts;
    private readonly Dictionary<int, int[]> _senders = [];

    public TrafficGenerator(Network network, Duration duration, (DataSize Least, DataSize Most)? sizes, int seed)
    {
        _network = network;
        _end = Positive(duration, "the duration");
        _random = Seeds.Random(seed);
        _least = sizes?.Least.TotalBytes ?? 512;
        _most = sizes?.Most.TotalBytes ?? 1500;
        if (_least < 0 || _most < _least)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"sizes cannot range from {_least} to {_most} bytes. Give the least first, and none below zero."
            );
        }

        _hosts = [.. network.Hosts.Select(network.Graph.IndexOf)];
        if (!_hosts.Any(host => SendersTo(host).Length > 0))
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"no host of '{network}' reaches another. Add links, or raise the connectedness."
            );
        }
    }

    public static List<Arrival> OfRun(Design design)
    {
        var simulator = new Simulator();
        var script = Script.Of(design);
        simulator.Run(design);
        return
        [
            .. from channel in design.Workload.Wiring.Index()
            where
                channel.Item is { Source: >= 0, Target: >= 0 }
                && script.TakesPart(channel.Item.Source)
                && script.TakesPart(channel.Item.Target)
            let source = Node.Named(design.HostNameOf(channel.Item.Source)!)
            let destination = Node.Named(design.HostNameOf(channel.Item.Target)!)
            where source != destination
            from message in simulator.Departures(channel.Index).Index()
            select new Arrival(
                new(message.Item),
                source,
                destination,
                new(script.MessageBytes[script.FirstMessage[channel.Index] + message.Index])
            ),
        ];
    }

    public Traffic Constant(Duration interval)
    {
        var step = Positive(interval, "the interval");
        return Traffic.Of(
            $"{_network}-traffic",
            Enumerable.Range(1, Expected((_end - 1) / step)).Select(n => Message(n * step, Pair()))
        );
    }

    public Traffic Trains(Duration interval, Duration betweenCars, int longest)
    {
        var gap = Positive(interval, "the interval");
        var car = betweenCars.NotNegative("the time between cars").TotalPicoseconds;
        if (longest < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a train cannot have at most {longest} messages. Give at least 1."
            );
        }

        Expected(_end / (gap + (car * (longest - 1) / 2.0)) * (longest + 1.0) / 2);
        return Traffic.Of($"{_network}-traffic", Cars());

        IEnumerable<Arrival> Cars()
        {
            for (var time = Later(0, gap); time < _end; time = Later(time, gap))
            {
                var pair = Pair();
                for (var left = _random.Next(longest); time < _end; time = Later(time, car))
                {
                    yield return Message(time, pair);
                    if (left-- == 0)
                        break;
                }
            }
        }
    }

    private static long Positive(Duration time, string what) =>
        time > Duration.Zero
            ? time.TotalPicoseconds
            : throw new CompDseException(ErrorCode.InvalidValue, $"{what} cannot be {time}. Give a time above zero.");

    private static int Expected(double messages) =>
        messages <= Limits.ArrivalsInTraffic
            ? (int)messages
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"that would be more than {Limits.ArrivalsInTraffic} messages. Make the traffic shorter or sparser."
            );

    private long Later(long time, long mean) =>
        time + (long)Math.Min(Math.Round(-mean * Math.Log(1 - _random.NextDouble())), _end - time);

    private int[] SendersTo(int host) =>
        _senders.TryGetValue(host, out var known)
            ? known
            : _senders[host] = Array.FindAll(_hosts, other => other != host && _network.Graph.Reaches(other, host));

    private (Node Source, Node Target) Pair()
    {
        while (true)
        {
            var destination = _hosts[_random.Next(_hosts.Length)];
            if (SendersTo(destination) is { Length: > 0 } senders)
            {
                return (
                    _network.Graph.Nodes[senders[_random.Next(senders.Length)]].Node,
                    _network.Graph.Nodes[destination].Node
                );
            }
        }
    }

    private Arrival Message(long time, (Node Source, Node Target) pair) =>
        new(new(time), pair.Source, pair.Target, new(_random.NextInt64(_least, _most + 1)));
}
