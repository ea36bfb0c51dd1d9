namespace CompDse;

/// <summary>The messages that enter a network.</summary>
public sealed class Traffic
{
    private Traffic(string name, List<Arrival> arrivals)
    {
        Name = Names.Checked(name, "traffic");
        AsGiven = arrivals;
        Arrivals = arrivals.OrderBy(arrival => arrival.Time).ToArray().AsReadOnly();
    }

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>The messages in order of time. Those of one instant keep the order in which they were given.</summary>
    public IReadOnlyList<Arrival> Arrivals { get; }

    /// <summary>
    /// What <see cref="Load"/> ignored in the file, such as a misspelt key. Each warning names the file and the line.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    internal List<Arrival> AsGiven { get; }

    /// <summary>These messages, in any order.</summary>
    public static Traffic Of(string name, params IEnumerable<Arrival> arrivals) =>
        arrivals.Take(Limits.ArrivalsInTraffic + 1).ToList() is { Count: <= Limits.ArrivalsInTraffic } list
            ? new(name, list)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"traffic has at most {Limits.ArrivalsInTraffic} messages. Make it shorter or sparser."
            );

    /// <summary>
    /// The messages between the hosts of a design, as they leave in a run of it. The nodes have the hosts' names.
    /// </summary>
    public static Traffic Of(Design design) => Of(design.Mode.Name, TrafficGenerator.OfRun(design));

    /// <summary>Reads traffic in GeNSim's JSON or XML.</summary>
    /// <exception cref="CompDseException">The file is missing or invalid.</exception>
    public static Traffic Load(string path)
    {
        var warnings = new List<string>();
        var traffic = Gensim.TrafficOf(ElementFile.Read(path), warning => warnings.Add(warning.AsWarning()));
        traffic.Warnings = warnings.AsReadOnly();
        return traffic;
    }

    /// <summary>
    /// A message after each <paramref name="interval"/>, from a host to another that it reaches, both chosen by chance.
    /// </summary>
    /// <param name="network">Whose hosts send.</param>
    /// <param name="duration">The time before which all are sent.</param>
    /// <param name="interval">The time between two.</param>
    /// <param name="sizes">The range from which each size is drawn; by default 512 to 1500 bytes.</param>
    /// <param name="seed">The same seed gives the same traffic.</param>
    public static Traffic Constant(
        Network network,
        Duration duration,
        Duration interval,
        (DataSize Least, DataSize Most)? sizes = null,
        int seed = 1
    ) => new TrafficGenerator(network, duration, sizes, seed).Constant(interval);

    /// <summary>
    /// As <see cref="Constant"/>, but the intervals are exponential with the mean <paramref name="interval"/>.
    /// </summary>
    /// <inheritdoc cref="Constant"/>
    public static Traffic Poisson(
        Network network,
        Duration duration,
        Duration interval,
        (DataSize Least, DataSize Most)? sizes = null,
        int seed = 1
    ) => new TrafficGenerator(network, duration, sizes, seed).Trains(interval, interval, longest: 1);

    /// <summary>
    /// Bursts of messages that share their source and destination. Both kinds of interval are exponential.
    /// </summary>
    /// <param name="network">Whose hosts send.</param>
    /// <param name="duration">The time before which all are sent.</param>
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
    ) => new TrafficGenerator(network, duration, sizes, seed).Trains(interval, betweenCars, longest);

    /// <summary>Throws unless the network has every source and destination, and a route between them.</summary>
    /// <exception cref="CompDseException">It names the first message that has none.</exception>
    public void CheckOn(Network network) => _ = new RouteTable(network.Graph, Framing.Ethernet()).Add(this);

    /// <inheritdoc cref="Network.Save"/>
    public void Save(string path) => ElementFile.Write(path, Gensim.ElementOf(this));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
