namespace CompDse;

/// <summary>
/// A frame on one link of a worst case's route. The times count from the release of the worst message.
/// </summary>
/// <param name="Flow">The name of the frame's flow.</param>
/// <param name="Hop">The index of the link on the route.</param>
/// <param name="Urgency">
/// 1 if the link's port serves the frame before the worst message, -1 if after it, and else 0.
/// </param>
/// <param name="IsOwn">Whether the frame is part of the worst message.</param>
/// <param name="Queued">When the frame joined the port's queue.</param>
/// <param name="Start">When the frame's first bit left.</param>
/// <param name="End">When the frame's last bit left.</param>
internal sealed record RouteFrame(
    string Flow,
    int Hop,
    int Urgency,
    bool IsOwn,
    Duration Queued,
    Duration Start,
    Duration End
);

/// <summary>How the last frame of the worst message crossed one link.</summary>
/// <param name="Link">The link's name.</param>
/// <param name="Frame">The last frame of the worst message.</param>
/// <param name="Ahead">The frames that the link sent while that frame waited.</param>
internal sealed record RouteCrossing(string Link, RouteFrame Frame, List<RouteFrame> Ahead)
{
    public Duration Wait => Frame.Start - Frame.Queued;

    public Duration Transmission => Frame.End - Frame.Start;

    /// <summary>The flows whose frames were ahead, with the flow that held the link longest first.</summary>
    public IEnumerable<string> FlowsAhead =>
        Ahead
            .GroupBy(frame => frame.Flow)
            .OrderByDescending(frames => frames.Sum(frame => (frame.End - frame.Start).TotalPicoseconds))
            .Select(frames => frames.Key);
}

/// <summary>What the links on the route of a worst case sent around the time of its message.</summary>
internal sealed class RouteTraffic
{
    private readonly Replay _replay;
    private readonly FlowTable _table;
    private readonly List<int> _edges;

    public RouteTraffic(Replay replay)
    {
        _replay = replay;
        _table = Result.Conditions.Table;
        _edges = [.. Result.Reception.Legs.Select(_table.EdgeOf)];

        // A frame that had left one latency before the release no longer bears on the message.
        var earliest = Result.Record.Sent - Result.Record.Latency;
        var latest = Result.Record.Sent + Result.Record.Latency;
        Frames = [.. replay.Transmissions.Where(sent => sent.End >= earliest && sent.Start <= latest).Select(Describe)];
    }

    public ReceptionResult Result => _replay.Result;

    /// <summary>The names of the route's links, from the source to the receiver.</summary>
    public List<string> Links => _edges.ConvertAll(edge => _table.Graph.Edges[edge].ToString());

    public List<RouteFrame> Frames { get; }

    public IEnumerable<RouteCrossing> Crossings()
    {
        foreach (var (hop, link) in Links.Index())
        {
            var onLink = Frames.FindAll(frame => frame.Hop == hop);
            var own = onLink.Where(frame => frame.IsOwn).MaxBy(frame => frame.End)!;
            yield return new(link, own, onLink.FindAll(frame => frame.End > own.Queued && frame.Start < own.Start));
        }
    }

    private RouteFrame Describe(Transmission sent)
    {
        var hop = _edges.IndexOf(_table.EdgeOf(sent.Frame.Leg));
        var urgency = _table.ClassOn(sent.Frame.Leg).CompareTo(_table.ClassOn(Result.Reception.Legs[hop]));
        var flow = _table.Streams[sent.Frame.Message].Name;
        return new(
            flow,
            hop,
            urgency,
            _replay.IsWorst(sent.Frame),
            SinceRelease(sent.Ready),
            SinceRelease(sent.Start),
            SinceRelease(sent.End)
        );
    }

    private Duration SinceRelease(long picoseconds) => new(picoseconds - Result.Record.Sent);
}
