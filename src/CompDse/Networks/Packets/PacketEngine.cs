using System.Runtime.CompilerServices;
using CompDse.Simulation;

namespace CompDse.Networks;

/// <summary>The last frame of a message has reached a destination.</summary>
internal readonly record struct Delivery(int Message, int Receiver, long Sent, long Time);

/// <summary>
/// Store-and-forward Ethernet, frame by frame. Its buffers only grow, so once warmed up it allocates nothing. A port that serves
/// in order of arrival needs no queue: when a frame gets there, the time at which the port falls free says when it will leave.
/// </summary>
internal sealed class PacketEngine(RouteTable routes)
{
    private readonly Leg[] _legs = [.. routes.Legs];
    private readonly Framing _framing = routes.Framing;
    private readonly Port[] _ports = [.. routes.Graph.Edges.Select((edge, at) => new Port(edge, routes.Graph.Nodes[routes.Graph.Targets[at]], routes.Framing))];
    private readonly Pool<Frame> _frames = new();
    private EventQueue _events = new([]);
    private ulong _serial;

    public void Reset()
    {
        foreach (ref var port in _ports.AsSpan())
            port.FreeAt = 0;
        _frames.Clear();
        _events.Clear();
        _serial = 0;
    }

    /// <summary>Hands a message to its source. No event before that time may be left.</summary>
    public void Send(long time, int firstLeg, long bytes, int message)
    {
        for (var left = bytes; ; left -= _framing.MostPayload)
        {
            var isLast = left <= _framing.MostPayload;
            Forward(time, new(firstLeg, _framing.OnWire(left), message, time, isLast, IsDelivery: false));
            if (isLast)
                return;
        }
    }

    /// <summary>Runs up to the next delivery, or else through the instant <paramref name="until"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryDeliver(long until, out Delivery delivery)
    {
        while (_events.First.Time <= until)
        {
            var now = _events.TakeFirst();
            var frame = _frames.Take(now.Subject);
            if (frame.IsDelivery)
            {
                delivery = new(frame.Message, _legs[frame.Leg].Receiver, frame.Sent, now.Time);
                return true;
            }

            Forward(now.Time, frame);
        }

        delivery = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward(long now, Frame frame)
    {
        for (var at = frame.Leg; at != Leg.None; at = _legs[at].Sibling)
        {
            ref var leg = ref _legs[at];
            ref var port = ref _ports[leg.Edge];
            var received = Picoseconds.Add(Wire.Send(now, frame.Bytes, port.Pace, port.Gap, ref port.FreeAt), port.Propagation);
            if (leg.Receiver != Leg.None && frame.IsLast)
                Schedule(received, frame with { Leg = at, IsDelivery = true });
            if (leg.Next != Leg.None)
                Schedule(Picoseconds.Add(received, port.Switching), frame with { Leg = leg.Next });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(long time, Frame frame)
    {
        _events.MakeRoom();
        _events.Add(new(time, (++_serial << Moment.SubjectBits) | (uint)_frames.Add(frame)));
    }

    private readonly record struct Frame(int Leg, int Bytes, int Message, long Sent, bool IsLast, bool IsDelivery);

    /// <summary>The sending end of an edge. Times are picoseconds, and the switching delay is that of the far end.</summary>
    private struct Port(Edge edge, NodeSpec target, Framing framing)
    {
        public readonly double Pace = Picoseconds.PerByte(edge.Rate);
        public readonly long Gap = Picoseconds.Round(framing.Gap * Picoseconds.PerByte(edge.Rate));
        public readonly long Propagation = edge.Delay.TotalPicoseconds, Switching = target.Delay.TotalPicoseconds;
        public long FreeAt;
    }
}
