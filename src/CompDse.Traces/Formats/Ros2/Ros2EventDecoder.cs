using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>
/// Collects the events of <c>ros2_tracing</c>, and those that CARET and instrumented DDS libraries add, from the CTF
/// streams of all hosts.
/// </summary>
internal sealed class Ros2EventDecoder(Ros2Trace trace)
{
    /// <summary>The event that every trace with callbacks declares.</summary>
    public const string CallbackStart = Provider + "callback_start";

    public const string Provider = "ros2:";

    private readonly Dictionary<EventClass, Action<CtfStream, Ros2Host>?> _handlers = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<(Ros2Host Host, long Namespace, long Process), Ros2Program> _programs = [];
    private readonly Dictionary<(Ros2Program Program, long Id), Ros2Thread> _threads = [];

    /// <summary>The events, in the order of the streams.</summary>
    public List<Ros2Event> Events { get; } = [];

    public List<Ros2Declaration> Declarations { get; } = [];

    public void Add(CtfStream stream, Ros2Host host)
    {
        if (!_handlers.TryGetValue(stream.Class, out var handle))
        {
            handle = ChooseHandler(stream.Class.Name);
            _handlers[stream.Class] = handle;
        }

        handle?.Invoke(stream, host);
    }

    private static long Read(CtfStream stream, string? field)
    {
        if (field is null)
            return 0;

        return stream.Number(field) ?? throw Ros2Declaration.MissingField(stream.Class.Name, field, stream.Path);
    }

    private static CompDseException MissingContext(CtfStream stream, string context) =>
        new(
            ErrorCode.Ros2Trace,
            $"the events lack the context '{context}', so their threads cannot be told apart. "
                + "Record with 'ros2 trace', or after 'lttng add-context -u -t vpid -t vtid -t procname'.",
            new(stream.Path)
        );

    private Action<CtfStream, Ros2Host>? ChooseHandler(string eventName) =>
        eventName switch
        {
            CallbackStart => Keep(Ros2EventKind.CallbackStart, "callback", "is_intra_process"),
            "ros2:callback_end" => Keep(Ros2EventKind.CallbackEnd, "callback"),
            "ros2:rcl_publish" => Keep(Ros2EventKind.Publish, "publisher_handle"),
            "ros2:rclcpp_intra_publish" => Keep(Ros2EventKind.IntraProcessPublish, "publisher_handle", "message"),
            "ros2:rmw_publish" => AddMiddlewarePublish,
            "ros2:rmw_take" => AddTake,
            "ros2:rclcpp_ring_buffer_enqueue" => Keep(Ros2EventKind.Enqueue, "buffer", "index"),
            "ros2:rclcpp_ring_buffer_dequeue" => Keep(Ros2EventKind.Dequeue, "buffer", "index"),
            "dds:write" => KeepIfPresent(Ros2EventKind.PublishedStamp, "timestamp"),
            "ros2_caret:dds_bind_addr_to_stamp" => KeepIfPresent(Ros2EventKind.PublishedStamp, "source_stamp"),
            "ros2:dispatch_subscription_callback" => KeepIfPresent(Ros2EventKind.Dispatch, "source_stamp"),
            "ros2:dispatch_intra_process_subscription_callback" => KeepIfPresent(
                Ros2EventKind.IntraProcessDispatch,
                "message"
            ),
            _ when Ros2Objects.IsDeclaration(eventName) => AddDeclaration,
            _ => null,
        };

    private Action<CtfStream, Ros2Host> Keep(Ros2EventKind kind, string handleField, string? valueField = null) =>
        (stream, host) => AddEvent(stream, host, kind, Read(stream, handleField), Read(stream, valueField));

    /// <summary>
    /// The fields of events that are no part of ROS 2 differ between versions, and a model can do without them.
    /// </summary>
    private Action<CtfStream, Ros2Host> KeepIfPresent(Ros2EventKind kind, string valueField) =>
        (stream, host) => AddUnlessZero(stream, host, kind, valueField);

    /// <summary>The event has a time stamp from Jazzy on.</summary>
    private void AddMiddlewarePublish(CtfStream stream, Ros2Host host) =>
        AddUnlessZero(stream, host, Ros2EventKind.PublishedStamp, "timestamp");

    private void AddUnlessZero(CtfStream stream, Ros2Host host, Ros2EventKind kind, string valueField)
    {
        if (stream.Number(valueField) is { } value and not 0)
            AddEvent(stream, host, kind, handle: 0, value);
    }

    private void AddTake(CtfStream stream, Ros2Host host)
    {
        if (Read(stream, "taken") == 0)
            return;

        var subscription = Read(stream, "rmw_subscription_handle");
        AddEvent(stream, host, Ros2EventKind.Take, subscription, Read(stream, "source_timestamp"));
    }

    private void AddDeclaration(CtfStream stream, Ros2Host host)
    {
        AddEvent(stream, host, Ros2EventKind.Declaration, handle: 0, Declarations.Count);
        Declarations.Add(new(stream.Class.Name[Provider.Length..], stream));
    }

    private void AddEvent(CtfStream stream, Ros2Host host, Ros2EventKind kind, long handle, long value)
    {
        if (Events.Count == Limits.EventsInARos2Trace)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"the trace has more than {Wording.Number(Limits.EventsInARos2Trace)} events of callbacks and "
                    + "messages. Record a shorter run.",
                trace.Location
            );
        }

        Events.Add(new(stream.TimeOn(trace.Time), kind, ThreadOf(stream, host), handle, value));
    }

    private Ros2Thread ThreadOf(CtfStream stream, Ros2Host host)
    {
        var processId = stream.Number("vpid") ?? throw MissingContext(stream, "vpid");
        var threadId = stream.Number("vtid") ?? throw MissingContext(stream, "vtid");

        // Programs in different containers can have the same id.
        var programKey = (host, stream.Number("pid_ns") ?? 0, processId);
        if (!_programs.TryGetValue(programKey, out var program))
        {
            var name = stream.TextOrEmpty("procname");
            program = new(host, name.IsEmpty ? "program" : name.ToString());
            _programs.Add(programKey, program);
        }

        if (!_threads.TryGetValue((program, threadId), out var thread))
        {
            thread = new(program, threadId);
            _threads.Add((program, threadId), thread);
        }

        return thread;
    }
}
