using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>A frame on its way.</summary>
/// <param name="Leg">The one that it takes next, with its siblings.</param>
/// <param name="Bytes">Its length on the wire.</param>
/// <param name="Message">The caller's number for what it is part of.</param>
/// <param name="Sent">When that was sent.</param>
/// <param name="IsLast">Whether its reception delivers that.</param>
/// <param name="Class">Its traffic class.</param>
internal readonly record struct Frame(int Leg, int Bytes, int Message, long Sent, bool IsLast, byte Class = 0);

/// <summary>The last frame of a message has reached a destination.</summary>
internal readonly record struct Delivery(int Message, int Receiver, long Sent, long Time);

/// <summary>A frame on one edge: when it was queued, and when its first and its last bit left.</summary>
internal readonly record struct Transmission(Frame Frame, long Ready, long Start, long End);

/// <summary>
/// Store-and-forward Ethernet, frame by frame. Its buffers only grow, so once warmed up it allocates nothing. A port
/// that serves in order of arrival needs no queue: when a frame gets there, the time at which the port falls free says
/// when it will leave.
/// </summary>
internal sealed partial class PacketEngine
{
    private readonly Leg[] _legs;
    private readonly Framing _framing;
    private readonly Port[] _ports;
    private readonly Pool<Pending> _frames = new();
    private EventQueue _events = new([]);
    private ulong _serial;

    public PacketEngine(RouteTable routes)
    {
        _legs = [.. routes.Legs];
        _framing = routes.Framing;
        _ports =
        [
            .. routes.Graph.Edges.Select(
                (edge, at) => new Port(edge, routes.Graph.Nodes[routes.Graph.Targets[at]], routes.Framing)
            ),
        ];
        _queues = QueuesOf(routes);
    }

    /// <summary>What the watched edges have sent, or will send of what they have queued in order of arrival.</summary>
    public List<Transmission> Log { get; } = [];

    public void Watch(int edge, bool isWatched) => _ports[edge].IsWatched = isWatched;

    public void Reset()
    {
        foreach (ref var port in _ports.AsSpan())
        {
            port.FreeAt = 0;
            port.ChoosesAt = Picoseconds.Never;
        }
        foreach (ref var queue in _queues.AsSpan())
        {
            queue.First = None;
            queue.CreditedAt = 0;
            queue.SendsUntil = 0;
        }
        _frames.Clear();
        _waiting.Clear();
        _events.Clear();
        Log.Clear();
        _serial = 0;
    }

    /// <summary>
    /// Hands a message to its source, as the frames like <paramref name="frame"/> that it needs. No event before that
    /// time may be left.
    /// </summary>
    public void Send(long time, long bytes, Frame frame)
    {
        for (; bytes > _framing.MostPayload; bytes -= _framing.MostPayload)
            Forward(time, frame with { Bytes = _framing.OnWire(bytes), IsLast = false });
        Forward(time, frame with { Bytes = _framing.OnWire(bytes) });
    }

    /// <summary>
    /// Runs up to the next delivery, or else through the instant <paramref name="until"/>, except for the ports'
    /// choices then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryDeliver(long until, out Delivery delivery)
    {
        for (
            var limit = new Moment(until, Choice);
            _events.First.IsBefore(limit) && _events.First.Time != Picoseconds.Never;

        )
        {
            var now = _events.TakeFirst();
            if (now.Ticket >= Choice)
            {
                Choose(now.Subject, now.Time);
                continue;
            }

            var (frame, isDelivery) = _frames.Take(now.Subject);
            if (isDelivery)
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
            if (_ports[_legs[at].Edge].FirstQueue == None)
                Transmit(frame with { Leg = at }, now, now);
            else
                Enqueue(frame with { Leg = at }, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transmit(Frame frame, long ready, long now)
    {
        ref var leg = ref _legs[frame.Leg];
        ref var port = ref _ports[leg.Edge];
        var start = Math.Max(now, port.FreeAt);
        var end = Wire.Send(now, frame.Bytes, port.Pace, port.Gap, ref port.FreeAt);
        var received = Picoseconds.Add(end, port.Propagation);
        if (port.IsWatched)
            Log.Add(new(frame, ready, start, end));
        if (leg.Receiver != Leg.None && frame.IsLast)
            Schedule(received, (uint)_frames.Add(new(frame, IsDelivery: true)));
        if (leg.Next != Leg.None)
        {
            Schedule(
                Picoseconds.Add(received, port.Switching),
                (uint)_frames.Add(new(frame with { Leg = leg.Next }, IsDelivery: false))
            );
        }
    }

    // A long run uses up the serial numbers, which only break ties. Starting them again can change one tie, the same
    // way each time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(long time, ulong subject)
    {
        _events.MakeRoom();
        _events.Add(new(time, (_serial = (_serial + (1UL << Moment.SubjectBits)) & (Choice - 1)) | subject));
    }

    private readonly record struct Pending(Frame Frame, bool IsDelivery);

    /// <summary>
    /// The sending end of an edge. Times are picoseconds, and the switching delay is that of the far end.
    /// </summary>
    private struct Port(Edge edge, NodeSpec target, Framing framing)
    {
        public readonly double Pace = Picoseconds.PerByte(edge.Bandwidth);
        public readonly long Gap = Picoseconds.Round(framing.Gap * Picoseconds.PerByte(edge.Bandwidth));
        public readonly long Propagation = edge.Delay.TotalPicoseconds,
            Switching = target.Delay.TotalPicoseconds;
        public long FreeAt,
            ChoosesAt;

        /// <summary>Where its classes' queues begin, if it has them.</summary>
        public int FirstQueue = None;

        public bool IsWatched;
    }
}
