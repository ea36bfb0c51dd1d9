namespace CompDse.Tests;

internal static class NetworkFixtures
{
    public static readonly Node X = Node.Named("x"),
        Y = Node.Named("y"),
        Z = Node.Named("z"),
        S = Node.Named("s"),
        T = Node.Named("t");

    /// <summary>At 8 Mbit/s a byte takes a microsecond.</summary>
    public static readonly DataRate BytePerUs = 8.Mbps;

    public static Network Hosts(params Node[] nodes) =>
        nodes.Aggregate(Network.Named("net"), (network, node) => network.AddHost(node));

    public static Arrival At(double microseconds, Node from, Node to, int bytes) =>
        new(microseconds.Microseconds, from, to, bytes.Bytes);

    public static void AssertDelays(DelayModel model, Arrival[] arrivals, params double[] microseconds) =>
        Assert.Equal(microseconds, model.Predict(Traffic.Of("test", arrivals)).Select(delay => delay / 1.Microseconds));
}
