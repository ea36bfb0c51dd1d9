namespace CompDse;

/// <summary>
/// The timeline of one worst case: a track for the whole message, and a track for each link of its route.
/// </summary>
internal static class FrameTimeline
{
    private const int Group = 1;

    public static void Write(string path, Replay replay) =>
        TraceEventWriter.Write(path, events => Write(events, new(replay)));

    private static void Write(TraceEventWriter events, RouteTraffic traffic)
    {
        var messageTrack = new TimelineTrack(Group, Number: Group);
        events.NameGroup(Group, $"worst case of {traffic.Result.Reception}");
        events.NameTrack(messageTrack, "message");
        foreach (var (hop, link) in traffic.Links.Index())
            events.NameTrack(TrackOf(hop), link);

        // Viewers do not show negative times, so the timeline begins with the first frame if that is before the
        // release.
        var release = Math.Max(0, -traffic.Frames.Min(frame => frame.Start).TotalPicoseconds);
        var arrival = release + traffic.Result.Observed.TotalPicoseconds;
        events.WriteSpan(messageTrack, traffic.Result.Reception.Flow, "latency", release, arrival);
        foreach (var frame in traffic.Frames)
        {
            var start = release + frame.Start.TotalPicoseconds;
            var end = release + frame.End.TotalPicoseconds;
            events.WriteSpan(TrackOf(frame.Hop), frame.Flow, frame.IsOwn ? "the message" : "other frame", start, end);
        }
    }

    private static TimelineTrack TrackOf(int hop) => new(Group, Number: Group + 1 + hop);
}
