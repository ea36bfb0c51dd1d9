using CompDse.Omnet;

namespace CompDse;

/// <summary>
/// Networks simulated by the INET framework 4.5, which must be installed and built, with its <c>setenv</c> sourced.
/// </summary>
public static class Inet
{
    /// <summary>
    /// The counterpart of <see cref="DelayModel.Ethernet(Network, DataSize?, DataSize)"/>. Each prediction writes a
    /// project, builds what has changed, runs it and reads the delays back.
    /// </summary>
    /// <param name="network">The topology.</param>
    /// <param name="folder">Where the project goes.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">What higher layers take of that in every frame.</param>
    public static DelayModel Model(Network network, string folder, DataSize? mtu = null, DataSize header = default) =>
        new InetModel(network, Framing.Ethernet(mtu, header), folder, []);

    /// <summary>
    /// Writes a worst case as a project that sends the same messages at the same times. There <c>make run</c> prints
    /// its latency.
    /// </summary>
    /// <param name="cases">What a search found.</param>
    /// <param name="reception">One of its <see cref="WorstCases.Receptions"/>.</param>
    /// <param name="folder">Where the project goes.</param>
    public static void Export(WorstCases cases, ReceptionResult reception, string folder) =>
        InetReplay.Write(Replay.Of(cases, [reception])[0], folder);
}
