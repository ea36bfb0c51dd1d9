namespace CompDse.Omnet;

/// <summary>A worst case as an INET project that sends the same messages at the same times.</summary>
internal static class InetReplay
{
    /// <summary>Ethernet's own overhead, and the label by which the project knows a frame.</summary>
    private const int ShortestFrame = Framing.EthernetOverhead + 16;

    public static void Write(Replay replay, string folder)
    {
        var table = replay.Result.Conditions.Table;
        if (
            table.Streams.Find(stream =>
                table.Set.Framing.OnWire(stream.Bytes % table.Set.Framing.MostPayload) < ShortestFrame
            ) is
            { } small
        )
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"flow '{small.Name}' has frames of less than {ShortestFrame} bytes, which INET cannot send. Give the network its real overhead."
            );
        }

        var messages = replay.Releases.Select(release => new InetMessage(
            release.Time,
            release.Frame.Leg,
            release.Bytes,
            release.Frame.Class
        ));
        new InetProject(table.Set.Network.Name, table.Routes)
        {
            Watched = (Last(replay), replay.Result.Index, replay.Result.Record.Sent),
        }.Write(folder, messages, new(InetProject.Kind));
    }

    /// <summary>Builds and runs the project, and gives the latency of the same message.</summary>
    public static Duration Run(Replay replay, string folder)
    {
        Write(replay, folder);
        var last = Last(replay);
        var delay = InetProject
            .Run(folder)
            .Single(delivery => delivery.Message == last && delivery.Receiver == replay.Result.Index)
            .Delay;
        return new(replay.Releases[last].Time + delay - replay.Result.Record.Sent);
    }

    private static int Last(Replay replay) => replay.Releases.FindLastIndex(release => replay.IsWorst(release.Frame));
}
