using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Simulates store-and-forward Ethernet, frame by frame, with all times in picoseconds. The buffers only grow, so a
/// warmed-up engine allocates nothing. A port that serves in order of arrival needs no queue: when a frame gets there,
/// the time at which the port falls free says when the frame will leave.
/// </summary>
internal sealed partial class PacketEngine
{
    private const int None = -1;

    /// <summary>
    /// The bit that marks an event as a port's choice of its next frame. It is above the bits of the sequence number,
    /// so a port chooses only after all frames of that instant have arrived.
    /// </summary>
    private const ulong ChoiceBit = 1UL << 62;

    /// <summary>The step between sequence numbers, which are kept above the bits of an event's subject.</summary>
    private const ulong SequenceStep = 1UL << Moment.SubjectBits;

    private readonly Leg[] _legs;
    private readonly Framing _framing;
    private readonly Port[] _ports;
    private readonly Pool<FrameEvent> _frameEvents = new();
    private EventQueue _events = new([]);
    private ulong _sequenceNumber;

    public PacketEngine(RouteTable routes)
    {
        _legs = [.. routes.Legs];
        _framing = routes.Framing;

        var graph = routes.Graph;
        _ports = new Port[graph.Edges.Length];
        for (var edge = 0; edge < _ports.Length; edge++)
            _ports[edge] = new Port(graph.Edges[edge], graph.Nodes[graph.Targets[edge]], _framing);

        _queues = CreateClassQueues(routes);
    }

    /// <summary>
    /// The transmissions on the watched edges. A port that serves in order of arrival logs a frame as soon as it is
    /// queued, so the log may hold transmissions that have not begun yet.
    /// </summary>
    public List<Transmission> Log { get; } = [];

    /// <summary>Sets whether the transmissions on an edge go into the <see cref="Log"/>.</summary>
    public void Watch(int edge, bool isWatched) => _ports[edge].IsWatched = isWatched;

    /// <summary>Empties the network for a new run. Watched edges stay watched.</summary>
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
            queue.CreditZeroAt = 0;
            queue.SendsUntil = 0;
        }

        _frameEvents.Clear();
        _queuedFrames.Clear();
        _events.Clear();
        Log.Clear();
        _sequenceNumber = 0;
    }

    /// <summary>
    /// Hands a message to its source, split into copies of <paramref name="frame"/> that each get their own length. The
    /// caller must first have run all events before <paramref name="time"/>.
    /// </summary>
    public void Send(long time, long bytes, Frame frame)
    {
        var bytesLeft = bytes;
        while (bytesLeft > _framing.MostPayload)
        {
            Forward(time, frame with { Bytes = _framing.OnWire(bytesLeft), IsLast = false });
            bytesLeft -= _framing.MostPayload;
        }

        Forward(time, frame with { Bytes = _framing.OnWire(bytesLeft) });
    }

    /// <summary>
    /// Runs up to the next delivery. If there is none, it runs through the instant <paramref name="until"/>, but leaves
    /// the ports' choices of that instant, because the caller may still send a frame then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryDeliver(long until, out Delivery delivery)
    {
        var limit = new Moment(until, ChoiceBit);
        while (_events.First.IsBefore(limit) && _events.First.Time != Picoseconds.Never)
        {
            var now = _events.TakeFirst();
            var isChoice = now.SequenceNumber >= ChoiceBit;
            if (isChoice)
            {
                ChooseFrame(edge: now.Subject, now.Time);
                continue;
            }

            var (frame, isDelivery) = _frameEvents.Take(now.Subject);
            if (isDelivery)
            {
                delivery = new Delivery(frame.Message, _legs[frame.Leg].Receiver, frame.Sent, now.Time);
                return true;
            }

            Forward(now.Time, frame);
        }

        delivery = default;
        return false;
    }

    /// <summary>
    /// Hands a copy of the frame to the port of its leg, and to the port of each sibling of that leg.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward(long now, Frame frame)
    {
        for (var leg = frame.Leg; leg != Leg.None; leg = _legs[leg].Sibling)
        {
            var servesInOrderOfArrival = _ports[_legs[leg].Edge].FirstQueue == None;
            if (servesInOrderOfArrival)
                Transmit(frame with { Leg = leg }, ready: now, now);
            else
                Enqueue(frame with { Leg = leg }, now);
        }
    }

    /// <summary>Sends a frame as soon as its port is free, and schedules what happens at the far end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transmit(Frame frame, long ready, long now)
    {
        ref var leg = ref _legs[frame.Leg];
        ref var port = ref _ports[leg.Edge];
        var start = Math.Max(now, port.FreeAt);
        var end = Wire.Send(now, frame.Bytes, port.PicosecondsPerByte, port.Gap, ref port.FreeAt);
        var received = Picoseconds.Add(end, port.PropagationDelay);
        if (port.IsWatched)
            Log.Add(new Transmission(frame, ready, start, end));

        if (leg.Receiver != Leg.None && frame.IsLast)
        {
            var slot = _frameEvents.Add(new FrameEvent(frame, IsDelivery: true));
            Schedule(received, (uint)slot);
        }

        if (leg.Next != Leg.None)
        {
            var switched = Picoseconds.Add(received, port.SwitchingDelay);
            var slot = _frameEvents.Add(new FrameEvent(frame with { Leg = leg.Next }, IsDelivery: false));
            Schedule(switched, (uint)slot);
        }
    }

    /// <summary>Adds an event. Its subject is the slot of a frame event, or an edge with the choice bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(long time, ulong subject)
    {
        _events.MakeRoom();

        // A long run uses up the sequence numbers, which then start again. They only break ties, so that can change
        // the order of one tie, and does so the same way in every run.
        var sequenceNumber = (_sequenceNumber + SequenceStep) & (ChoiceBit - 1);
        _sequenceNumber = sequenceNumber;
        _events.Add(new Moment(time, sequenceNumber | subject));
    }

    /// <summary>A frame that will reach a node, either to be delivered there or to be forwarded.</summary>
    private readonly record struct FrameEvent(Frame Frame, bool IsDelivery);

    /// <summary>The sending end of an edge.</summary>
    private struct Port(Edge edge, NodeSpec target, Framing framing)
    {
        public readonly double PicosecondsPerByte = Picoseconds.PerByte(edge.Bandwidth);

        /// <summary>The silence after each frame.</summary>
        public readonly long Gap = Picoseconds.Round(framing.Gap * Picoseconds.PerByte(edge.Bandwidth));

        public readonly long PropagationDelay = edge.Delay.TotalPicoseconds;

        /// <summary>The delay of the node at the far end, before it forwards a frame.</summary>
        public readonly long SwitchingDelay = target.Delay.TotalPicoseconds;

        /// <summary>The time at which the next frame may start.</summary>
        public long FreeAt;

        /// <summary>The time at which a port with class queues next chooses a frame.</summary>
        public long ChoosesAt;

        /// <summary>The index of the queue of class 0, or <see cref="None"/> if the port has no class queues.</summary>
        public int FirstQueue = None;

        public bool IsWatched;
    }
}
