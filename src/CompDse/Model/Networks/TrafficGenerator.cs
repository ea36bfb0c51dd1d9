namespace CompDse;

/// <summary>Draws random traffic between the hosts of a network. All times are in picoseconds.</summary>
internal sealed class TrafficGenerator
{
    private const long DefaultLeastBytes = 512;
    private const long DefaultMostBytes = 1500;

    private readonly string _trafficName;
    private readonly Graph _graph;
    private readonly long _endTime;
    private readonly long _leastBytes;
    private readonly long _mostBytes;
    private readonly Random _random;
    private readonly int[] _hosts;
    private readonly Dictionary<int, int[]> _sendersByHost = [];

    public TrafficGenerator(Network network, Duration duration, (DataSize Least, DataSize Most)? sizes, int seed)
    {
        _trafficName = $"{network}-traffic";
        _endTime = PositivePicoseconds(duration, "the duration");
        _random = Seeds.Random(seed);

        _leastBytes = sizes?.Least.TotalBytes ?? DefaultLeastBytes;
        _mostBytes = sizes?.Most.TotalBytes ?? DefaultMostBytes;
        if (_leastBytes < 0 || _mostBytes < _leastBytes)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"sizes cannot range from {_leastBytes} to {_mostBytes} bytes. "
                    + "Give the least first, and none below zero."
            );
        }

        _graph = network.Graph;
        _hosts = [.. network.Hosts.Select(_graph.IndexOf)];
        if (_hosts.All(host => SendersTo(host).Length == 0))
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"no host of '{network}' reaches another. Add links, or raise the connectedness."
            );
        }
    }

    /// <summary>Generates one message after each interval.</summary>
    public Traffic GenerateConstant(Duration interval)
    {
        var step = PositivePicoseconds(interval, "the interval");
        var count = (_endTime - 1) / step;
        CheckMessageCount(count);

        var arrivals = Enumerable.Range(1, (int)count).Select(number => DrawMessage(number * step, DrawEnds()));
        return Traffic.Of(_trafficName, arrivals);
    }

    /// <summary>Generates trains: bursts of messages, called cars, between the same two hosts.</summary>
    public Traffic GenerateTrains(Duration interval, Duration betweenCars, int longest)
    {
        var meanTrainGap = PositivePicoseconds(interval, "the interval");
        var meanCarGap = betweenCars.NotNegative("the time between cars").TotalPicoseconds;
        if (longest < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a train cannot have at most {longest} messages. Give at least 1."
            );
        }

        var meanTrainDuration = meanCarGap * (longest - 1) / 2.0;
        var expectedTrains = _endTime / (meanTrainGap + meanTrainDuration);
        CheckMessageCount(expectedTrains * (longest + 1.0) / 2);

        return Traffic.Of(_trafficName, DrawTrains(meanTrainGap, meanCarGap, longest));
    }

    private static long PositivePicoseconds(Duration time, string what)
    {
        if (time <= Duration.Zero)
            throw new CompDseException(ErrorCode.InvalidValue, $"{what} cannot be {time}. Give a time above zero.");

        return time.TotalPicoseconds;
    }

    private static void CheckMessageCount(double expectedMessages)
    {
        if (expectedMessages > Limits.ArrivalsInTraffic)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"that would be more than {Limits.ArrivalsInTraffic} messages. Make the traffic shorter or sparser."
            );
        }
    }

    private IEnumerable<Arrival> DrawTrains(long meanTrainGap, long meanCarGap, int longest)
    {
        var time = DrawTimeAfter(0, meanTrainGap);
        while (time < _endTime)
        {
            var ends = DrawEnds();
            var carsLeft = 1 + _random.Next(longest);
            while (carsLeft > 0 && time < _endTime)
            {
                yield return DrawMessage(time, ends);
                carsLeft--;
                if (carsLeft > 0)
                    time = DrawTimeAfter(time, meanCarGap);
            }

            time = DrawTimeAfter(time, meanTrainGap);
        }
    }

    /// <summary>Adds an exponential gap to a time. The sum stops at the end time, so it cannot overflow.</summary>
    private long DrawTimeAfter(long time, long meanGap)
    {
        var gap = Math.Round(-meanGap * Math.Log(1 - _random.NextDouble()));
        return time + (long)Math.Min(gap, _endTime - time);
    }

    /// <summary>Draws a host that another host can reach, and then one of the hosts that reach it.</summary>
    private NodePair DrawEnds()
    {
        while (true)
        {
            var destination = _hosts[_random.Next(_hosts.Length)];
            var senders = SendersTo(destination);
            if (senders.Length == 0)
                continue;

            var source = senders[_random.Next(senders.Length)];
            return new NodePair(_graph.Nodes[source].Node, _graph.Nodes[destination].Node);
        }
    }

    private Arrival DrawMessage(long time, NodePair ends)
    {
        var size = new DataSize(_random.NextInt64(_leastBytes, _mostBytes + 1));
        return new Arrival(new Duration(time), ends.Source, ends.Target, size);
    }

    /// <summary>The other hosts from which a route leads to this host.</summary>
    private int[] SendersTo(int host)
    {
        if (!_sendersByHost.TryGetValue(host, out var senders))
        {
            senders = Array.FindAll(_hosts, other => other != host && _graph.Reaches(other, host));
            _sendersByHost[host] = senders;
        }

        return senders;
    }
}
