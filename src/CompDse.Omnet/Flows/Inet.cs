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
    /// <param name="folder">The folder into which the project is written.</param>
    /// <param name="mtu">The largest payload of a frame. The default is 1500 bytes.</param>
    /// <param name="header">The part of every frame's payload that the headers of higher layers take.</param>
    public static DelayModel Model(Network network, string folder, DataSize? mtu = null, DataSize header = default) =>
        new InetModel(network, Framing.Ethernet(mtu, header), folder, []);

    /// <summary>
    /// Writes a worst case as a project that sends the same messages at the same times. In that project,
    /// <c>make run</c> prints the worst case's latency.
    /// </summary>
    /// <param name="cases">The worst cases that a search found.</param>
    /// <param name="reception">The reception to export, from <see cref="WorstCases.Receptions"/>.</param>
    /// <param name="folder">The folder into which the project is written.</param>
    public static void Export(WorstCases cases, ReceptionResult reception, string folder)
    {
        var replay = Replay.Of(cases, [reception])[0];
        InetReplay.Write(replay, folder);
    }
}
