using System.Net;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Chooses the trace points, and passes the fields of their events to a transcript.</summary>
internal sealed class EventDecoder
{
    private const int Unix = 1,
        Ipv6 = 10;

    private readonly Dictionary<int, Decode> _byId = [];
    private readonly Dictionary<int, DecodeWithStack> _withStackById = [];
    private readonly string _folder = TracePoint.FindFolder();
    private readonly Transcript _transcript;

    public EventDecoder(Transcript transcript, Machine machine)
    {
        _transcript = transcript;
        AddThreads();
        AddCalls();
        if (machine.ShowsSockets)
            AddSockets(transcript.Sockets);
    }

    private delegate void Decode(Moment at, ReadOnlySpan<byte> fields);

    private delegate void DecodeWithStack(Moment at, ReadOnlySpan<byte> fields, UserStack stack);

    public List<Subscription> Subscriptions { get; } = [];

    /// <summary>Every event begins with its trace point's id, the flags, a count and the thread.</summary>
    public void Take(EventReader e)
    {
        var fields = e.Fields;
        var at = new Moment(e.Time, e.Core, Get<int>(fields, 4), fields[2]);
        _transcript.Count(at);
        var id = Get<ushort>(fields, 0);
        if (_byId.TryGetValue(id, out var decode))
            decode(at, fields);
        else
            _withStackById[id](at, fields, e.Stack);
    }

    private static T Get<T>(ReadOnlySpan<byte> fields, int offset)
        where T : unmanaged => MemoryMarshal.Read<T>(fields[offset..]);

    private static IPEndPoint Address(ReadOnlySpan<byte> fields, int offset, bool isLong, int portOffset)
    {
        var address = new IPAddress(fields.Slice(offset, isLong ? 16 : 4));
        return new(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, Get<ushort>(fields, portOffset));
    }

    private void AddThreads()
    {
        Add("sched/sched_switch", ofTheCommand: false, null, point =>
        {
            var name = point["prev_comm"];
            var priority = point["prev_prio"];
            var state = point["prev_state"];
            var next = point["next_pid"];
            return (at, e) =>
                _transcript.Switched(
                    at,
                    Get<ThreadName>(e, name),
                    Get<int>(e, priority),
                    Get<long>(e, state),
                    Get<int>(e, next)
                );
        });
        Add("sched/sched_waking", ofTheCommand: false, null, point =>
        {
            var thread = point["pid"];
            return (at, e) => _transcript.Woke(at, Get<int>(e, thread));
        });
        Add("task/task_newtask", ofTheCommand: true, null, point =>
        {
            var child = point["pid"];
            var flags = point["clone_flags"];
            return (at, e) => _transcript.Cloned(at, Get<int>(e, child), Get<long>(e, flags));
        });
    }

    private void AddCalls()
    {
        // A few calls have their return recorded a second time, with the stack. Only that second event counts.
        var withStack = new HashSet<long>();
        foreach (var call in SystemCalls.All.Where(call => call is { StackBytes: > 0, Number: >= 0 }))
        {
            if (TracePoint.Read(_folder, $"syscalls/sys_exit_{call.Name}") is not { } point)
                continue;

            var result = point["ret"];
            Subscriptions.Add(new(point, IsOfTheCommand: true) { StackBytes = call.StackBytes });
            _withStackById[point.Id] = (at, e, stack) =>
                _transcript.Returned(at, call.Number, Get<long>(e, result), stack);
            withStack.Add(call.Number);
        }

        // A filter would save half of the cost of the calls that are not needed, but leave the other half uncounted in
        // the model.
        Add("raw_syscalls/sys_enter", ofTheCommand: true, null, point =>
        {
            var number = point["id"];
            var arguments = point["args"];
            return (at, e) => _transcript.Entered(at, Get<long>(e, number), Get<Arguments>(e, arguments));
        });
        Add("raw_syscalls/sys_exit", ofTheCommand: true, null, point =>
        {
            var number = point["id"];
            var result = point["ret"];
            return (at, e) =>
            {
                if (!withStack.Contains(Get<long>(e, number)))
                    _transcript.Returned(at, Get<long>(e, number), Get<long>(e, result), stack: default);
            };
        });
    }

    private void AddSockets(SocketTraffic sockets)
    {
        const string Carried = "family == 1 || protocol == 6 || protocol == 17 || protocol == 262";
        foreach (var (name, isSend) in new[] { ("sock/sock_send_length", true), ("sock/sock_recv_length", false) })
        {
            Add(name, ofTheCommand: true, Carried, point =>
            {
                var socket = point["sk"];
                var family = point["family"];
                var protocol = point["protocol"];
                var result = point["ret"];
                var flags = point["flags"];
                return (at, e) =>
                    sockets.Moved(
                        at,
                        isSend,
                        new(Get<long>(e, socket), Kind(e, family, protocol)),
                        Get<int>(e, result),
                        Get<int>(e, flags)
                    );
            });
        }

        Add("sock/sk_data_ready", ofTheCommand: false, "family == 1 || protocol == 17", point =>
        {
            var socket = point["skaddr"];
            var family = point["family"];
            var protocol = point["protocol"];
            return (at, e) => sockets.Arrived(at, new(Get<long>(e, socket), Kind(e, family, protocol)));
        });

        // Of multipath TCP, only the socket that a listener makes for a new connection is needed. State 10 is that of
        // listening.
        Add(
            "sock/inet_sock_set_state",
            ofTheCommand: false,
            "newstate <= 3 && (protocol == 6 || (protocol == 262 && oldstate == 10))",
            point =>
                (at, e) =>
                {
                    if ((Transport)Get<ushort>(e, point["protocol"]) == Transport.MultipathTcp)
                    {
                        sockets.AcceptedMultipath(at, Get<long>(e, point["skaddr"]));
                        return;
                    }

                    var isLong = Get<ushort>(e, point["family"]) == Ipv6;
                    var (own, peer) = isLong
                        ? (point["saddr_v6"], point["daddr_v6"])
                        : (point["saddr"], point["daddr"]);
                    var ends = new Ends(
                        Address(e, own, isLong, point["sport"]),
                        Address(e, peer, isLong, point["dport"])
                    );
                    sockets.Changed(at, Get<long>(e, point["skaddr"]), (TcpState)Get<int>(e, point["newstate"]), ends);
                }
        );

        // No trace point has a datagram's addresses, but the search for its route does. Interface 1 is the machine
        // itself.
        foreach (var (name, isLong) in new[] { ("fib/fib_table_lookup", false), ("fib6/fib6_table_lookup", true) })
        {
            Add(name, ofTheCommand: false, "proto == 17 || iif > 1", isOptional: true, decoder: point =>
                (at, e) =>
                    sockets.Routed(
                        at,
                        new(
                            Address(e, point["src"], isLong, point["sport"]),
                            Address(e, point["dst"], isLong, point["dport"])
                        )
                    )
            );
        }

        static Transport Kind(ReadOnlySpan<byte> e, int family, int protocol) =>
            Get<ushort>(e, family) == Unix ? Transport.Unix : (Transport)Get<ushort>(e, protocol);
    }

    private void Add(
        string name,
        bool ofTheCommand,
        string? filter,
        Func<TracePoint, Decode> decoder,
        bool isOptional = false
    )
    {
        if (TracePoint.Read(_folder, name) is { } point)
        {
            Subscriptions.Add(new(point, ofTheCommand, filter));
            _byId[point.Id] = decoder(point);
        }
        else if (!isOptional)
        {
            throw new CompDseException(
                ErrorCode.Recording,
                $"this kernel has no trace point {name}. Boot one with CONFIG_FTRACE_SYSCALLS, as distributions have."
            );
        }
    }
}
