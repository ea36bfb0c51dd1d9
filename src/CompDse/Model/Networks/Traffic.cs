namespace CompDse;

/// <summary>The messages that enter a network.</summary>
public sealed partial class Traffic
{
    private Traffic(string name, List<Arrival> arrivals)
    {
        Name = Names.Checked(name, "traffic");
        AsGiven = arrivals;
        Arrivals = arrivals.OrderBy(arrival => arrival.Time).ToArray().AsReadOnly();
    }

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>
    /// The messages in order of time. Messages of one instant keep the order in which they were given.
    /// </summary>
    public IReadOnlyList<Arrival> Arrivals { get; }

    /// <summary>
    /// What <see cref="Load"/> ignored in the file, such as a misspelt key. Each warning names the file and the line.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>
    /// The messages in the order in which they were given, which is the order in which they are saved.
    /// </summary>
    internal List<Arrival> AsGiven { get; }

    /// <summary>Returns the traffic of these messages, which may be in any order.</summary>
    public static Traffic Of(string name, params IEnumerable<Arrival> arrivals)
    {
        // The sequence may be endless, so it is read only as far as is needed to refuse it.
        var taken = arrivals.Take(Limits.ArrivalsInTraffic + 1).ToList();
        if (taken.Count > Limits.ArrivalsInTraffic)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"traffic has at most {Limits.ArrivalsInTraffic} messages. Make it shorter or sparser."
            );
        }

        return new Traffic(name, taken);
    }

    /// <summary>
    /// Makes one message after each <paramref name="interval"/>, from a random host to another that it reaches.
    /// </summary>
    /// <param name="network">The network whose hosts send.</param>
    /// <param name="duration">The time before which all messages are sent.</param>
    /// <param name="interval">The time between two messages.</param>
    /// <param name="sizes">The range from which each size is drawn; by default 512 to 1500 bytes.</param>
    /// <param name="seed">The same seed gives the same traffic.</param>
    public static Traffic Constant(
        Network network,
        Duration duration,
        Duration interval,
        (DataSize Least, DataSize Most)? sizes = null,
        int seed = 1
    ) => new TrafficGenerator(network, duration, sizes, seed).GenerateConstant(interval);

    /// <summary>
    /// Makes messages as <see cref="Constant"/> does, but at exponential intervals with the mean
    /// <paramref name="interval"/>.
    /// </summary>
    /// <inheritdoc cref="Constant"/>
    public static Traffic Poisson(
        Network network,
        Duration duration,
        Duration interval,
        (DataSize Least, DataSize Most)? sizes = null,
        int seed = 1
    ) => new TrafficGenerator(network, duration, sizes, seed).GenerateTrains(interval, interval, longest: 1);

    /// <summary>
    /// Makes trains, which are bursts of messages with one source and one destination. Both kinds of interval are
    /// exponential.
    /// </summary>
    /// <param name="network">The network whose hosts send.</param>
    /// <param name="duration">The time before which all messages are sent.</param>
    /// <param name="interval">The mean time from the end of one train to the next.</param>
    /// <param name="betweenCars">The mean time between the messages of a train.</param>
    /// <param name="longest">A train has from one to this many messages, with equal chances.</param>
    /// <param name="sizes">The range from which each size is drawn; by default 512 to 1500 bytes.</param>
    /// <param name="seed">The same seed gives the same traffic.</param>
    public static Traffic Trains(
        Network network,
        Duration duration,
        Duration interval,
        Duration betweenCars,
        int longest,
        (DataSize Least, DataSize Most)? sizes = null,
        int seed = 1
    ) => new TrafficGenerator(network, duration, sizes, seed).GenerateTrains(interval, betweenCars, longest);

    /// <summary>Throws unless the network has every source and destination, and a route between them.</summary>
    /// <exception cref="CompDseException">A message has no route. The error names the first such message.</exception>
    public void CheckOn(Network network)
    {
        var routes = new RouteTable(network.Graph, Framing.Ethernet());
        routes.Add(this);
    }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
