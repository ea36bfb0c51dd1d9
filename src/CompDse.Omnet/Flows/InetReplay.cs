namespace CompDse.Omnet;

/// <summary>A worst case as an INET project that sends the same messages at the same times.</summary>
internal static class InetReplay
{
    /// <summary>The bytes of the label by which the project knows a frame.</summary>
    private const int LabelBytes = 16;

    private const int ShortestFrame = Framing.EthernetOverhead + LabelBytes;

    public static InetProject ProjectOf(Replay replay)
    {
        var table = replay.Result.Conditions.Table;
        RefuseShortFrames(table);
        var messages = replay.Releases.Select(release => new InetMessage(
            release.Time,
            release.Frame.Leg,
            release.Bytes,
            release.Frame.Class
        ));
        return new(table.Set.Network.Name, table.Routes, messages)
        {
            Watched = new(
                FlowReplays.WatchedRelease(replay),
                replay.Result.Index,
                Since: new(replay.Result.Record.Sent)
            ),
        };
    }

    public static void Write(Replay replay, string folder) => ProjectOf(replay).Write(folder, new(InetProject.Kind));

    /// <summary>Builds and runs the project, and gives the latency of the same message.</summary>
    public static Duration Run(Replay replay, string folder)
    {
        Write(replay, folder);
        OtherProgram.MakeRun(folder, Environment.ProcessorCount);
        return InetDeliveries.LatencyOf(replay, folder);
    }

    private static void RefuseShortFrames(FlowTable table)
    {
        // The last frame of a message is its shortest.
        var framing = table.Set.Framing;
        var small = table.Streams.Find(stream => framing.OnWire(stream.Bytes % framing.MostPayload) < ShortestFrame);
        if (small is not null)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"flow '{small.Name}' has frames of less than {ShortestFrame} bytes, which INET cannot send. "
                    + "Give the network its real overhead."
            );
        }
    }
}
