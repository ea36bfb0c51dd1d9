namespace CompDse.Recorder;

/// <summary>Chooses the trace points, and passes the fields of their events to a transcript.</summary>
internal sealed partial class EventDecoder
{
    private const int UnixFamily = 1;
    private const int Ipv6Family = 10;

    // The filters have the kernel's numbers: the family above, and the protocols of the Transport enum.
    private const string FollowedSockets = "family == 1 || protocol == 6 || protocol == 17 || protocol == 262";
    private const string UnixOrUdpSockets = "family == 1 || protocol == 17";

    /// <summary>
    /// The changes to a <see cref="TcpState"/>. Of multipath TCP, only the socket that a listener makes for a new
    /// connection is needed. State 10 is that of listening.
    /// </summary>
    private const string ConnectionSetups = "newstate <= 3 && (protocol == 6 || (protocol == 262 && oldstate == 10))";

    /// <summary>The routes of UDP datagrams, and of packets from outside. Interface 1 is the machine itself.</summary>
    private const string DatagramRoutes = "proto == 17 || iif > 1";

    private readonly Dictionary<int, Decode> _decodersById = [];
    private readonly string _folder = TracePoint.FindFolder();
    private readonly Transcript _transcript;

    /// <summary>
    /// The numbers of the calls whose return is recorded a second time, with the stack. Only that second event counts.
    /// </summary>
    private readonly HashSet<long> _callsWithStack = [];

    public EventDecoder(Transcript transcript, Machine machine)
    {
        _transcript = transcript;
        Subscribe("sched/sched_switch", EventScope.Machine, SwitchDecoder);
        Subscribe("sched/sched_waking", EventScope.Machine, WakeUpDecoder);
        Subscribe("task/task_newtask", EventScope.Command, CloneDecoder);

        // A filter would save half of the cost of the calls that are not needed, but leave the other half uncounted in
        // the model.
        SubscribeToReturnsWithStack();
        Subscribe("raw_syscalls/sys_enter", EventScope.Command, CallEntryDecoder);
        Subscribe("raw_syscalls/sys_exit", EventScope.Command, CallReturnDecoder);

        if (machine.ShowsSockets)
            SubscribeToSockets();
    }

    private delegate void Decode(EventContext context, EventFields fields);

    public List<Subscription> Subscriptions { get; } = [];

    /// <summary>Passes the event at which a reader stands to the transcript.</summary>
    public void DecodeCurrent(EventReader reader)
    {
        var fields = reader.Fields;
        var context = new EventContext(reader.Time, reader.Core, fields.Thread, fields.Flags);
        _transcript.OnAnyEvent(context);
        _decodersById[fields.TracePointId](context, fields);
    }

    private static SocketKey ReadSocket(EventFields fields, int addressOffset, int familyOffset, int protocolOffset)
    {
        var isUnix = fields.Read<ushort>(familyOffset) == UnixFamily;
        var transport = isUnix ? Transport.Unix : (Transport)fields.Read<ushort>(protocolOffset);
        return new(fields.Read<long>(addressOffset), transport);
    }

    private void Subscribe(string name, EventScope scope, Func<TracePoint, Decode> makeDecoder, string? filter = null)
    {
        if (!TrySubscribe(name, scope, makeDecoder, filter))
        {
            throw new CompDseException(
                ErrorCode.Recording,
                $"this kernel has no trace point {name}. Boot one with CONFIG_FTRACE_SYSCALLS, as distributions have."
            );
        }
    }

    /// <returns>Whether this kernel has the trace point.</returns>
    private bool TrySubscribe(
        string name,
        EventScope scope,
        Func<TracePoint, Decode> makeDecoder,
        string? filter = null,
        int stackBytes = 0
    )
    {
        if (TracePoint.Read(_folder, name) is not { } point)
            return false;

        Subscriptions.Add(new(point, scope, filter, stackBytes));
        _decodersById[point.Id] = makeDecoder(point);
        return true;
    }

    private void SubscribeToReturnsWithStack()
    {
        foreach (var call in SystemCalls.All.Where(call => call is { StackBytes: > 0, Number: >= 0 }))
        {
            var isSubscribed = TrySubscribe(
                $"syscalls/sys_exit_{call.Name}",
                EventScope.Command,
                point => ReturnWithStackDecoder(point, call),
                stackBytes: call.StackBytes
            );
            if (isSubscribed)
                _callsWithStack.Add(call.Number);
        }
    }

    private void SubscribeToSockets()
    {
        Subscribe(
            "sock/sock_send_length",
            EventScope.Command,
            point => TransferDecoder(point, isSend: true),
            FollowedSockets
        );
        Subscribe(
            "sock/sock_recv_length",
            EventScope.Command,
            point => TransferDecoder(point, isSend: false),
            FollowedSockets
        );
        Subscribe("sock/sk_data_ready", EventScope.Machine, DataReadyDecoder, UnixOrUdpSockets);
        Subscribe("sock/inet_sock_set_state", EventScope.Machine, StateChangeDecoder, ConnectionSetups);

        // No trace point has a datagram's addresses, but the search for its route does. A kernel may lack either of
        // these.
        TrySubscribe(
            "fib/fib_table_lookup",
            EventScope.Machine,
            point => RouteDecoder(point, isIpv6: false),
            DatagramRoutes
        );
        TrySubscribe(
            "fib6/fib6_table_lookup",
            EventScope.Machine,
            point => RouteDecoder(point, isIpv6: true),
            DatagramRoutes
        );
    }

    // The decoders of frequent events look up the offsets of their fields only once.
    private Decode SwitchDecoder(TracePoint point)
    {
        var name = point["prev_comm"];
        var priority = point["prev_prio"];
        var state = point["prev_state"];
        var next = point["next_pid"];
        return (context, fields) =>
        {
            NoteCostOfSwitch(context, fields.Read<int>(next));
            _transcript.OnSwitch(
                context,
                fields.Read<ThreadName>(name),
                fields.Read<int>(priority),
                fields.Read<long>(state),
                fields.Read<int>(next)
            );
        };
    }

    private Decode WakeUpDecoder(TracePoint point)
    {
        var woken = point["pid"];
        return (context, fields) => _transcript.OnWakeUp(context, fields.Read<int>(woken));
    }

    private Decode CloneDecoder(TracePoint point)
    {
        var child = point["pid"];
        var flags = point["clone_flags"];
        return (context, fields) => _transcript.OnClone(context, fields.Read<int>(child), fields.Read<long>(flags));
    }

    private Decode CallEntryDecoder(TracePoint point)
    {
        var number = point["id"];
        var arguments = point["args"];
        return (context, fields) =>
        {
            NoteCostOfCall(context, fields.Read<long>(number), fields.Read<int>(arguments));
            _transcript.OnCallEntry(
                context,
                SystemCalls.Find(fields.Read<long>(number)),
                fields.Read<Arguments>(arguments)
            );
        };
    }

    private Decode CallReturnDecoder(TracePoint point)
    {
        var number = point["id"];
        var result = point["ret"];
        return (context, fields) =>
        {
            var callNumber = fields.Read<long>(number);
            if (!_callsWithStack.Contains(callNumber))
            {
                _transcript.OnCallReturn(
                    context,
                    SystemCalls.Find(callNumber),
                    fields.Read<long>(result),
                    stack: default
                );
            }
        };
    }

    private Decode ReturnWithStackDecoder(TracePoint point, SystemCall call)
    {
        var result = point["ret"];
        return (context, fields) => _transcript.OnCallReturn(context, call, fields.Read<long>(result), fields.Stack);
    }

    private Decode TransferDecoder(TracePoint point, bool isSend)
    {
        var address = point["sk"];
        var family = point["family"];
        var protocol = point["protocol"];
        var result = point["ret"];
        var flags = point["flags"];
        return (context, fields) =>
        {
            var socket = ReadSocket(fields, address, family, protocol);
            NoteCostOfTransfer(context, socket);
            _transcript.Sockets.OnTransfer(context, isSend, socket, fields.Read<int>(result), fields.Read<int>(flags));
        };
    }

    private Decode DataReadyDecoder(TracePoint point)
    {
        var address = point["skaddr"];
        var family = point["family"];
        var protocol = point["protocol"];
        return (context, fields) =>
            _transcript.Sockets.OnDataReady(context, ReadSocket(fields, address, family, protocol));
    }

    private Decode StateChangeDecoder(TracePoint point) =>
        (context, fields) =>
        {
            var socket = fields.Read<long>(point["skaddr"]);
            if ((Transport)fields.Read<ushort>(point["protocol"]) == Transport.MultipathTcp)
            {
                _transcript.Sockets.OnMultipathAccept(context, socket);
                return;
            }

            var isIpv6 = fields.Read<ushort>(point["family"]) == Ipv6Family;
            var local = fields.ReadEndPoint(point[isIpv6 ? "saddr_v6" : "saddr"], point["sport"], isIpv6);
            var remote = fields.ReadEndPoint(point[isIpv6 ? "daddr_v6" : "daddr"], point["dport"], isIpv6);
            var state = (TcpState)fields.Read<int>(point["newstate"]);
            _transcript.Sockets.OnTcpStateChange(context, socket, state, new(local, remote));
        };

    private Decode RouteDecoder(TracePoint point, bool isIpv6) =>
        (context, fields) =>
        {
            var source = fields.ReadEndPoint(point["src"], point["sport"], isIpv6);
            var target = fields.ReadEndPoint(point["dst"], point["dport"], isIpv6);
            _transcript.Sockets.OnRouteLookup(context, new(source, target));
        };
}
