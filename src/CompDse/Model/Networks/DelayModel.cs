namespace CompDse;

/// <summary>
/// How long a network takes over each message. A model predicts the delays of any <see cref="Traffic"/>, and one that
/// is made of a latency and a rate can be the <see cref="Switch.Model"/> of a design's switch.
/// </summary>
public abstract class DelayModel
{
    internal DelayModel() { }

    /// <summary>The latency or switching delay, if the model has one.</summary>
    public Duration? Latency => Rule?.Latency;

    /// <summary>The rate, if the model has one.</summary>
    public DataRate? Rate => Rule?.Rate;

    /// <summary>Null for a model that needs a topology.</summary>
    internal virtual DelayRule? Rule => null;

    /// <summary>Every message takes the same time.</summary>
    public static DelayModel ConstantDelay(Duration delay) => new RuleModel(new(DelayKind.ConstantDelay, delay));

    /// <summary>A message takes its size over the bandwidth, however many others are under way.</summary>
    public static DelayModel ConstantBandwidth(DataRate bandwidth) =>
        new RuleModel(new(DelayKind.ConstantBandwidth, Rate: bandwidth));

    /// <summary>
    /// The sum of <see cref="ConstantDelay"/> and <see cref="ConstantBandwidth"/>, which is what a switch has unless it
    /// is given another.
    /// </summary>
    public static DelayModel Congestion(Duration delay, DataRate bandwidth) =>
        new RuleModel(new(DelayKind.Congestion, delay, bandwidth));

    /// <summary>
    /// One server for all messages: each waits for the latency and for the message before it, and then takes its size
    /// over the rate.
    /// </summary>
    public static DelayModel LatencyRate(Duration latency, DataRate rate) =>
        new RuleModel(new(DelayKind.LatencyRate, latency, rate));

    /// <summary>One store-and-forward switch, with a full-duplex link to each node, frame by frame.</summary>
    /// <param name="bandwidth">That of every link.</param>
    /// <param name="delay">The time from receiving a whole frame to queueing it.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">What higher layers take of that in every frame, such as 28 bytes for UDP over IPv4.</param>
    public static DelayModel Ethernet(
        DataRate bandwidth,
        Duration delay = default,
        DataSize? mtu = null,
        DataSize header = default
    ) => new RuleModel(new(DelayKind.Ethernet, delay, bandwidth, Framing.Ethernet(mtu, header)));

    /// <summary>Store-and-forward Ethernet on a topology, frame by frame.</summary>
    /// <param name="network">Its nodes and edges have the bandwidths and delays.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">What higher layers take of that in every frame, such as 28 bytes for UDP over IPv4.</param>
    public static DelayModel Ethernet(Network network, DataSize? mtu = null, DataSize header = default) =>
        new PacketModel(network, Framing.Ethernet(mtu, header));

    /// <summary>
    /// The time from each message's arrival until all of it has reached its target, in the order of
    /// <see cref="Traffic.Arrivals"/>.
    /// </summary>
    /// <exception cref="CompDseException">A message has no route, or a time overflows.</exception>
    public IReadOnlyList<Duration> Predict(Traffic traffic) =>
        Array.ConvertAll(Delays(traffic), delay => new Duration(delay));

    /// <summary>In picoseconds.</summary>
    internal abstract long[] Delays(Traffic traffic);
}
