namespace CompDse;

/// <summary>
/// The part of the <see cref="MessageFabric"/> for routes that pass a latency-rate or an Ethernet switch, where
/// messages wait for each other. Each stage after the first is an event, so every queue sees its packets in order of
/// time.
/// </summary>
internal sealed class QueuedRoutes
{
    /// <summary>An Ethernet switch is at most two stages: the port into it and the port out of it.</summary>
    private const int MostStagesPerSwitch = 2;

    private readonly Pool<Packet> _packets = new();
    private RouteStage[] _stages = [];
    private int _stageCount;
    private int[] _firstStageByChannel = [];

    /// <summary>When each queue may start its next transmission.</summary>
    private long[] _freeAt = [];

    /// <summary>When each message was sent. On these routes that does not follow from the arrival.</summary>
    private long[] _departures = [];

    private long[] _messageBytes = [];
    private int _firstSubject;

    /// <summary>
    /// Forgets all routes. A packet's event has the subject <paramref name="firstSubject"/> + its slot.
    /// </summary>
    public void Reset(long[] messageBytes, int firstSubject)
    {
        _messageBytes = messageBytes;
        _firstSubject = firstSubject;
        _stageCount = 0;
    }

    /// <inheritdoc cref="MessageFabric.UseSizes"/>
    public void UseSizes(long[] messageBytes)
    {
        _messageBytes = messageBytes;
        ReusedBuffer.EnsureLength(ref _departures, messageBytes.Length);
    }

    public void Add(int channel, in SwitchedRoute route)
    {
        // The queues are set up with the first route, so that a design without any pays nothing for them.
        if (_stageCount == 0)
            ResetQueues(route);

        ReusedBuffer.EnsureLength(ref _stages, _stageCount + (MostStagesPerSwitch * route.Length));
        ReusedBuffer.EnsureLength(ref _firstStageByChannel, channel + 1);

        // The stages are added from the last to the first, so that each can name the next.
        var next = Hop.Last;
        for (var position = route.Length - 1; position >= 0; position--)
        {
            if (!route.IsEthernetAt(position))
            {
                next = AddStage(WholeMessageStage(route, position), next);
                continue;
            }

            next = AddStage(ExitPort(route, position), next);

            // The link from another Ethernet switch is already that switch's exit port.
            if (!route.IsEthernetAt(position - 1))
                next = AddStage(EntryPort(route, position), next);
        }

        _firstStageByChannel[channel] = next;
    }

    /// <summary>Sends a message now.</summary>
    /// <returns>When the message will arrive, or <see cref="MessageFabric.UnderWay"/>.</returns>
    public long Send(ref EventCalendar calendar, int channel, int message)
    {
        _departures[message] = calendar.Now.Time;
        return PassStage(ref calendar, new(channel, message, _firstStageByChannel[channel]));
    }

    /// <summary>Handles the calendar's present event, which is a packet that reaches its next stage.</summary>
    public MessageDelivery HandleEvent(ref EventCalendar calendar)
    {
        var packet = _packets.Take(calendar.Now.Subject - _firstSubject);
        return new(packet.Channel, packet.Message, PassStage(ref calendar, packet));
    }

    public long DepartureOf(int message) => _departures[message];

    /// <summary>The stages of a channel's route, in the order in which a message passes them.</summary>
    public IEnumerable<RouteStage> StagesOf(int channel)
    {
        for (var index = _firstStageByChannel[channel]; index != Hop.Last; index = _stages[index].Next)
            yield return _stages[index];
    }

    /// <summary>An upper bound on the picoseconds that a channel's messages would take one after another.</summary>
    public double SerialTime(int channel, int messageCount, double totalBytes)
    {
        var total = 0.0;
        for (var index = _firstStageByChannel[channel]; index != Hop.Last; index = _stages[index].Next)
        {
            var stage = _stages[index];
            var framingBytes = 0.0;
            if (stage.Framing is { } framing)
            {
                var mostFrames = messageCount + (totalBytes / framing.MostPayload);
                framingBytes = mostFrames * (framing.Overhead + framing.Shortest + framing.Gap);
            }

            var delays = ((double)stage.DelayBefore + stage.DelayAfter) * messageCount;
            total += delays + ((totalBytes + framingBytes) * stage.PicosecondsPerByte);
        }

        return total;
    }

    /// <summary>A switch that is not Ethernet. A latency-rate server uses the switch's queue to itself.</summary>
    private static RouteStage WholeMessageStage(in SwitchedRoute route, int position)
    {
        var spec = route.SwitchAt(position);
        var isServer = spec.Model == DelayKind.LatencyRate;
        return new()
        {
            DelayBefore = spec.Latency,
            PicosecondsPerByte = Picoseconds.PerByte(spec.Rate),
            DelayAfter = route.LinkDelayAfter(position),
            Queue = isServer ? QueueTo(route, position, route.NodeAt(position)) : RouteStage.NoQueue,
        };
    }

    /// <summary>The link into an Ethernet switch from a host or from a switch of another model.</summary>
    private static RouteStage EntryPort(in SwitchedRoute route, int position)
    {
        var spec = route.SwitchAt(position);
        return new()
        {
            PicosecondsPerByte = Picoseconds.PerByte(spec.Rate),
            DelayAfter = spec.Latency,
            Queue = QueueFrom(route, position, route.NodeAt(position - 1)),
            Framing = spec.Framing,
        };
    }

    /// <summary>
    /// The link out of an Ethernet switch. A link between two Ethernet switches is one port, at the lower of their
    /// rates.
    /// </summary>
    private static RouteStage ExitPort(in SwitchedRoute route, int position)
    {
        var spec = route.SwitchAt(position);
        var nextEthernet = route.IsEthernetAt(position + 1) ? route.SwitchAt(position + 1) : null;
        return new()
        {
            PicosecondsPerByte = Math.Max(Picoseconds.PerByte(spec.Rate), Picoseconds.PerByte(nextEthernet?.Rate)),
            DelayAfter = Picoseconds.Add(route.LinkDelayAfter(position), nextEthernet?.Latency ?? 0),
            Queue = QueueTo(route, position, route.NodeAt(position + 1)),
            Framing = spec.Framing,
            JoinsFrames = nextEthernet is null,
        };
    }

    // Each switch has a pair of queues for each node: the even one leads to the node, and the odd one comes from it.
    private static int QueueTo(in SwitchedRoute route, int position, int node) =>
        2 * ((route.SwitchIndexAt(position) * route.NodeCount) + node);

    private static int QueueFrom(in SwitchedRoute route, int position, int node) => QueueTo(route, position, node) + 1;

    private void ResetQueues(in SwitchedRoute route)
    {
        ReusedBuffer.EnsureLength(ref _freeAt, 2 * route.SwitchCount * route.NodeCount);
        ReusedBuffer.EnsureLength(ref _departures, _messageBytes.Length);
        Array.Clear(_freeAt);
        _packets.Clear();
    }

    /// <summary>Stores a stage that leads to the stage <paramref name="next"/>, and returns its index.</summary>
    private int AddStage(RouteStage stage, int next)
    {
        var index = _stageCount;
        _stages[index] = stage with { Next = next };
        _stageCount++;
        return index;
    }

    /// <summary>Takes a packet through the stage that it has reached.</summary>
    /// <returns>When the packet's message will arrive, or <see cref="MessageFabric.UnderWay"/>.</returns>
    private long PassStage(ref EventCalendar calendar, Packet packet)
    {
        ref var stage = ref _stages[packet.Stage];
        if (stage.Framing is not { } framing)
            return SendWhole(ref calendar, packet, stage);
        if (packet.IsFrame)
            return SendFrame(ref calendar, packet, stage, framing);

        var arrivalTime = MessageFabric.UnderWay;
        var bytesLeft = _messageBytes[packet.Message];
        for (var framesLeft = framing.FramesOf(bytesLeft); framesLeft > 0; framesLeft--)
        {
            var frame = packet with { FrameBytes = framing.OnWire(bytesLeft), IsLast = framesLeft == 1 };
            arrivalTime = SendFrame(ref calendar, frame, stage, framing);
            bytesLeft -= framing.MostPayload;
        }

        return arrivalTime;
    }

    private long SendWhole(ref EventCalendar calendar, Packet packet, in RouteStage stage)
    {
        var alwaysFree = 0L;
        ref var freeAt = ref stage.Queue == RouteStage.NoQueue ? ref alwaysFree : ref _freeAt[stage.Queue];
        var ready = calendar.After(stage.DelayBefore);
        var sent = Wire.Send(ready, _messageBytes[packet.Message], stage.PicosecondsPerByte, gap: 0, ref freeAt);
        return LeaveStage(ref calendar, packet, stage, sent);
    }

    private long SendFrame(ref EventCalendar calendar, Packet frame, in RouteStage stage, Framing framing)
    {
        var gap = Picoseconds.Round(framing.Gap * stage.PicosecondsPerByte);
        ref var freeAt = ref _freeAt[stage.Queue];
        var sent = Wire.Send(calendar.Now.Time, frame.FrameBytes, stage.PicosecondsPerByte, gap, ref freeAt);

        if (!stage.JoinsFrames)
            return LeaveStage(ref calendar, frame, stage, sent);
        if (frame.IsLast)
            return LeaveStage(ref calendar, frame with { FrameBytes = 0 }, stage, sent);
        return MessageFabric.UnderWay;
    }

    private long LeaveStage(ref EventCalendar calendar, Packet packet, in RouteStage stage, long sent)
    {
        var time = Picoseconds.Add(sent, stage.DelayAfter);
        if (stage.Next == Hop.Last)
            return time;

        var slot = _packets.Add(packet with { Stage = stage.Next });
        calendar.ScheduleUnplanned(time, _firstSubject + slot);
        return MessageFabric.UnderWay;
    }

    /// <summary>A whole message or one of its frames, on its way to a stage.</summary>
    /// <param name="Channel">The message's channel.</param>
    /// <param name="Message">The message, numbered over all channels.</param>
    /// <param name="Stage">The index of the stage.</param>
    /// <param name="FrameBytes">The length of a frame on the wire, or 0 for a whole message.</param>
    /// <param name="IsLast">Whether no further frame of the message follows.</param>
    private readonly record struct Packet(int Channel, int Message, int Stage, int FrameBytes = 0, bool IsLast = true)
    {
        public bool IsFrame => FrameBytes > 0;
    }
}
