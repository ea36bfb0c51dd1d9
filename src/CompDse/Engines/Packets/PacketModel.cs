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
