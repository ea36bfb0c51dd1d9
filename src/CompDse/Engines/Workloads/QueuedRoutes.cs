using static CompDse.RunState;

namespace CompDse;

/// <summary>A switch, or a port of an Ethernet switch, on a route that has a queue somewhere.</summary>
/// <param name="Before">The picoseconds before a message can be sent.</param>
/// <param name="Pace">The picoseconds for each byte.</param>
/// <param name="After">The picoseconds from its last bit to the next stage.</param>
/// <param name="Queue">
/// Its index in <see cref="QueuedRoutes.FreeAt"/>, or -1 if messages do not wait for each other here.
/// </param>
/// <param name="Next">As in <see cref="Hop"/>.</param>
internal readonly record struct RouteStage(long Before, double Pace, long After, int Queue, int Next)
{
    /// <summary>Set if it sends frames.</summary>
    public Framing? Framing { get; init; }

    /// <summary>Whether a message goes on whole from here, once its last frame has.</summary>
    public bool Joins { get; init; }
}

/// <summary>A whole message, which has no length on the wire, or one of its frames.</summary>
internal readonly record struct Packet(int Channel, int Message, int Stage, int OnWire = 0, bool IsLast = true);

/// <summary>
/// The state of the routes that pass a latency-rate or an Ethernet switch. Its twin is <c>Switch.cc</c>.
/// </summary>
internal sealed class QueuedRoutes
{
    public RouteStage[] Stages = [];
    public long[] FreeAt = [];

    /// <summary>By message. On other routes, a departure follows from the arrival.</summary>
    public long[] Departures = [];

    private int _count;

    public Pool<Packet> Packets { get; } = new();

    public void Clear() => _count = 0;

    /// <returns>The route's first stage.</returns>
    public int Add(Platform platform, RouteHop[] route, int from, int to, int last, int messages)
    {
        // Each switch has a queue to and from each host and each switch. A latency-rate server uses the one to itself.
        var hosts = platform.HostSpecs.Length;
        var switches = platform.SwitchSpecs;
        var width = 2 * (hosts + switches.Length);
        if (_count == 0)
        {
            Reserve(ref FreeAt, switches.Length * width);
            Reserve(ref Departures, messages);
            Array.Clear(FreeAt);
            Packets.Clear();
        }

        Reserve(ref Stages, _count + (2 * route.Length));
        var next = last;
        for (var at = route.Length - 1; at >= 0; at--)
        {
            var own = route[at].Switch;
            var link = route[at].LinkDelay.TotalPicoseconds;
            var spec = switches[own];
            var pace = Picoseconds.PerByte(switches[own].Rate);
            if (spec.Model != DelayKind.Ethernet)
            {
                next = Push(
                    new(
                        spec.Latency,
                        pace,
                        link,
                        spec.Model == DelayKind.LatencyRate ? (own * width) + (2 * (hosts + own)) : -1,
                        next
                    )
                );
                continue;
            }

            // A link between two Ethernet switches is one port, at the lower of their rates.
            var onward =
                at + 1 < route.Length && switches[route[at + 1].Switch] is { Model: DelayKind.Ethernet } following
                    ? following
                    : null;
            var exit = (own * width) + (2 * (at + 1 < route.Length ? hosts + route[at + 1].Switch : to));
            var port = new RouteStage(
                0,
                Math.Max(pace, Picoseconds.PerByte(onward?.Rate)),
                Picoseconds.Add(link, onward?.Latency ?? 0),
                exit,
                next
            );
            next = Push(port with { Framing = spec.Framing, Joins = onward is null });
            if (at == 0 || switches[route[at - 1].Switch].Model != DelayKind.Ethernet)
            {
                next = Push(
                    new(
                        0,
                        pace,
                        spec.Latency,
                        (own * width) + (2 * (at > 0 ? hosts + route[at - 1].Switch : from)) + 1,
                        next
                    )
                    {
                        Framing = spec.Framing,
                    }
                );
            }
        }

        return next;
    }

    /// <summary>More than the picoseconds that a channel's messages would take one after another.</summary>
    public double SerialTime(int first, int messages, double bytes)
    {
        var total = 0.0;
        for (var at = first; at >= 0; at = Stages[at].Next)
        {
            var frames = Stages[at].Framing is { } framing
                ? (messages + (bytes / framing.MostPayload)) * (framing.Overhead + framing.Shortest + framing.Gap)
                : 0;
            total += (((double)Stages[at].Before + Stages[at].After) * messages) + ((bytes + frames) * Stages[at].Pace);
        }

        return total;
    }

    private int Push(RouteStage stage)
    {
        Stages[_count] = stage;
        return _count++;
    }
}
