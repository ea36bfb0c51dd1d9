namespace CompDse;

/// <summary>
/// How long a network takes over each message. A model predicts the delays of any <see cref="Traffic"/>. A model that
/// is made of a latency and a rate can also be the <see cref="Switch.Model"/> of a design's switch.
/// </summary>
public abstract partial class DelayModel
{
    internal DelayModel() { }

    /// <summary>The latency or switching delay, if the model has one.</summary>
    public Duration? Latency => Rule?.Latency;

    /// <summary>The rate, if the model has one.</summary>
    public DataRate? Rate => Rule?.Rate;

    /// <summary>The numbers that describe the model. A model that needs a topology has no rule.</summary>
    internal virtual DelayRule? Rule => null;

    /// <summary>Every message takes the same time.</summary>
    public static DelayModel ConstantDelay(Duration delay) =>
        new RuleModel(new DelayRule(DelayKind.ConstantDelay, delay));

    /// <summary>A message takes its size over the bandwidth, however many others are under way.</summary>
    public static DelayModel ConstantBandwidth(DataRate bandwidth) =>
        new RuleModel(new DelayRule(DelayKind.ConstantBandwidth, Rate: bandwidth));

    /// <summary>
    /// A message takes the sum of <see cref="ConstantDelay"/> and <see cref="ConstantBandwidth"/>. A switch has this
    /// model unless it is given another.
    /// </summary>
    public static DelayModel Congestion(Duration delay, DataRate bandwidth) =>
        new RuleModel(new DelayRule(DelayKind.Congestion, delay, bandwidth));

    /// <summary>
    /// All messages share one server. Each waits for the latency and for the message before it, and then takes its size
    /// over the rate.
    /// </summary>
    public static DelayModel LatencyRate(Duration latency, DataRate rate) =>
        new RuleModel(new DelayRule(DelayKind.LatencyRate, latency, rate));

    /// <summary>
    /// Messages go as frames through one store-and-forward switch, with a full-duplex link to each node.
    /// </summary>
    /// <param name="bandwidth">The bandwidth of every link.</param>
    /// <param name="delay">The time from receiving a whole frame to queueing it.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">The part of the MTU that higher layers take, such as 28 bytes for UDP over IPv4.</param>
    public static DelayModel Ethernet(
        DataRate bandwidth,
        Duration delay = default,
        DataSize? mtu = null,
        DataSize header = default
    ) => new RuleModel(new DelayRule(DelayKind.Ethernet, delay, bandwidth, Framing.Ethernet(mtu, header)));

    /// <summary>
    /// Returns the time from each message's arrival until all of it has reached its target, in the order of
    /// <see cref="Traffic.Arrivals"/>.
    /// </summary>
    /// <exception cref="CompDseException">A message has no route, or a time overflows.</exception>
    public IReadOnlyList<Duration> Predict(Traffic traffic) =>
        Array.ConvertAll(Delays(traffic), delay => new Duration(delay));

    /// <summary>Computes the delays that <see cref="Predict"/> returns, in picoseconds.</summary>
    internal abstract long[] Delays(Traffic traffic);
}
