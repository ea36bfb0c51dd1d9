namespace CompDse.Traces.Following;

/// <summary>
/// Sorts the TCP segments of one host into connections, and finds the threads that sent them or woke.
/// </summary>
internal sealed class TcpTraffic
{
    /// <summary>A segment wakes its reader within this many nanoseconds, or not at all.</summary>
    private const long LongestDelivery = 500_000;

    /// <summary>The kernel delivers at most this many packets together.</summary>
    private const int LargestBatch = 64;

    /// <summary>The programs that every packet wakes, whoever it is for.</summary>
    private static readonly string[] Sniffers = ["tcpdump", "dumpcap", "tshark"];

    private readonly KernelHistory _history;
    private readonly Dictionary<ConnectionKey, TcpConnection> _connectionsByKey = [];
    private readonly Dictionary<long, AddressPair> _addressesBySocket = [];

    /// <summary>The segments that have arrived on each core and have woken nobody so far.</summary>
    private readonly Dictionary<int, List<ConnectedSegment>> _arrivalsByCore = [];

    private readonly HashSet<ThreadEvidence> _wakeUps = [];

    public TcpTraffic(KernelHistory history)
    {
        _history = history;
        history.Events.ForEach(Follow);

        // A bridge or a router shows the packets of others.
        Connections.RemoveAll(connection => connection.Users.Count == 0);
        Connections.ForEach(connection => connection.InferLengths());
    }

    public List<TcpConnection> Connections { get; } = [];

    /// <summary>Whether a segment has woken the thread of a key at a time.</summary>
    public bool HasWoken(int key, long time) => _wakeUps.Contains(new(key, time));

    private void Follow(LoggedEvent logged)
    {
        var context = logged.Context;
        switch (logged.Event)
        {
            case SegmentEvent header:
                AddSegment(context, header);
                break;
            case ConnectionEvent connected:
                _addressesBySocket[connected.Socket] = connected.Addresses;
                break;
            case WakeUpEvent wakeUp when wakeUp.Kind == _history.Coverage.WakeUps:
                FollowWakeUp(context, _history.Threads[wakeUp.Woken.Id]!);
                break;
            case SwitchEvent or OtherPacketEvent:
                _arrivalsByCore.GetValueOrDefault(context.Core)?.Clear();
                break;
        }
    }

    private void AddSegment(EventContext context, SegmentEvent header)
    {
        if (!_connectionsByKey.TryGetValue(header.Connection, out var connection) || !connection.Continues(header))
        {
            connection = new();
            _connectionsByKey[header.Connection] = connection;
            Connections.Add(connection);
        }

        connection.Addresses = header.Connection.Addresses
            ?? _addressesBySocket.GetValueOrDefault(header.Connection.Socket);
        var segment = connection.Add(context.Time, header);
        if (!header.IsOutgoing)
            AddArrival(context.Core, new(connection, segment));
        else if (
            context is { IsInHardInterrupt: false, IsInSoftInterrupt: false }
            && _history.Threads[context.Thread] is { IsKernelThread: false }
        )
            Attribute(new(connection, segment), new(context.Thread, context.Time));
    }

    private void AddArrival(int core, ConnectedSegment arrival)
    {
        _arrivalsByCore.TryAdd(core, []);
        var arrivals = _arrivalsByCore[core];
        if (arrivals.Count == LargestBatch)
            arrivals.RemoveAt(0);
        arrivals.Add(arrival);
    }

    private void FollowWakeUp(EventContext context, TracedThread woken)
    {
        var showsSoftInterrupts = _history.Coverage.ShownInterrupts.HasFlag(Interrupts.Network);
        if (showsSoftInterrupts && !context.IsInSoftInterrupt)
            return;
        if (_arrivalsByCore.GetValueOrDefault(context.Core) is not { Count: > 0 } arrivals)
            return;

        arrivals.RemoveAll(arrival => context.Time - arrival.Segment.Time > LongestDelivery);
        if (arrivals.Count == 0 || woken.IsKernelThread || Sniffers.Contains(woken.Name))
            return;

        // A batch of packets is traced first and delivered afterwards, so the last need not be the one that woke.
        var cause = arrivals.FindLast(arrival => arrival.Connection.Users.Contains(woken.Key)) ?? arrivals[^1];
        var evidence = new ThreadEvidence(woken.Key, context.Time);
        Attribute(cause, evidence);
        _wakeUps.Add(evidence);
        arrivals.RemoveAll(arrival => arrival.Connection == cause.Connection);
    }

    private static void Attribute(ConnectedSegment used, ThreadEvidence evidence)
    {
        used.Segment.Evidence = evidence;
        used.Connection.Users.Add(evidence.Key);
    }

    /// <summary>A segment with its connection.</summary>
    private sealed record ConnectedSegment(TcpConnection Connection, TcpSegment Segment);
}
