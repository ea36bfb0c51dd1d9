namespace CompDse.Traces;

/// <summary>
/// The objects of one program by their handles, which are addresses. An address can be used again, so the declarations
/// must come in order of time, and a handle means the latest object that had it.
/// </summary>
internal sealed class Ros2Objects(Ros2Program program, Ros2Trace trace)
{
    private static readonly Dictionary<string, Action<Ros2Objects, Ros2Declaration, long>> Handlers = new()
    {
        ["rcl_node_init"] = (objects, fields, _) => objects.AddNode(fields),
        ["rcl_publisher_init"] = (objects, fields, _) => objects.AddPublisher(fields),
        ["rcl_subscription_init"] = (objects, fields, time) => objects.AddSubscription(fields, time),
        ["rcl_timer_init"] = (objects, fields, time) => objects.AddTimer(fields, time),
        ["rcl_service_init"] = (objects, fields, time) => objects.AddService(fields, time),
        ["rclcpp_subscription_init"] = (objects, fields, _) => objects.LinkSubscription(fields),
        ["rclcpp_subscription_callback_added"] = (objects, fields, _) => objects.LinkCallback(fields, "subscription"),
        ["rclcpp_timer_callback_added"] = (objects, fields, _) => objects.LinkCallback(fields, "timer_handle"),
        ["rclcpp_service_callback_added"] = (objects, fields, _) => objects.LinkCallback(fields, "service_handle"),
        ["rclcpp_timer_link_node"] = (objects, fields, _) => objects.LinkTimer(fields),
        ["message_link_periodic_async"] = (objects, fields, _) => objects.LinkMessages(fields),
        ["message_link_partial_sync"] = (objects, fields, _) => objects.LinkMessages(fields),
    };

    private readonly Dictionary<long, Ros2Node> _nodes = [];
    private readonly Dictionary<long, Ros2Publisher> _publishers = [];
    private readonly Dictionary<long, Ros2Subscription> _subscriptionsOfMiddleware = [];

    /// <summary>The callbacks by the handles of their timers, subscriptions and services.</summary>
    private readonly Dictionary<long, Ros2Callback> _callbacksByOwner = [];

    /// <summary>The handle of each callback's owner. A callback can be added before its owner is declared.</summary>
    private readonly Dictionary<long, long> _ownerHandles = [];

    private readonly Dictionary<long, Ros2Callback> _unknownCallbacks = [];

    public static bool IsDeclaration(string eventName) =>
        eventName.StartsWith(Ros2EventDecoder.Provider, StringComparison.Ordinal)
        && Handlers.ContainsKey(eventName[Ros2EventDecoder.Provider.Length..]);

    public void Declare(Ros2Declaration declaration, long time) => Handlers[declaration.Name](this, declaration, time);

    /// <summary>
    /// The publisher with a handle, if it was declared. Up to Humble, that of <c>/rosout</c> is declared under another
    /// handle than it is used with.
    /// </summary>
    public Ros2Publisher? FindPublisher(long handle) => _publishers.GetValueOrDefault(handle);

    public Ros2Subscription? FindSubscriptionOfMiddleware(long handle) =>
        _subscriptionsOfMiddleware.GetValueOrDefault(handle);

    /// <summary>
    /// The callback with a handle, which is of an unknown kind if the trace does not show its creation.
    /// </summary>
    public Ros2Callback CallbackOf(long handle, long time)
    {
        if (_ownerHandles.TryGetValue(handle, out var owner) && _callbacksByOwner.TryGetValue(owner, out var declared))
            return declared;

        if (!_unknownCallbacks.TryGetValue(handle, out var unknown))
        {
            unknown = new(Ros2CallbackKind.Unknown, program, time);
            _unknownCallbacks.Add(handle, unknown);
            trace.Callbacks.Add(unknown);
        }

        return unknown;
    }

    private Ros2Node? NodeOf(Ros2Declaration fields) => _nodes.GetValueOrDefault(fields.Number("node_handle"));

    private void AddNode(Ros2Declaration fields)
    {
        var node = new Ros2Node(fields.Text("node_name"), fields.Text("namespace"));
        _nodes[fields.Number("node_handle")] = node;
        program.Nodes.Add(node);
    }

    private void AddPublisher(Ros2Declaration fields)
    {
        var publisher = new Ros2Publisher(fields.Text("topic_name"), NodeOf(fields));
        _publishers[fields.Number("publisher_handle")] = publisher;
        trace.Publishers.Add(publisher);
    }

    private void AddSubscription(Ros2Declaration fields, long time)
    {
        var subscription = new Ros2Subscription(fields.Text("topic_name"), fields.Number("queue_depth"), time);
        _subscriptionsOfMiddleware[fields.Number("rmw_subscription_handle")] = subscription;

        var callback = new Ros2Callback(Ros2CallbackKind.Subscription, program, time)
        {
            Node = NodeOf(fields),
            Subscription = subscription,
        };
        AddCallback(fields.Number("subscription_handle"), callback);
    }

    private void AddTimer(Ros2Declaration fields, long time)
    {
        // Foxy does not link a timer to its node. Timers are mostly created in the constructor of the newest node.
        var callback = new Ros2Callback(Ros2CallbackKind.Timer, program, time)
        {
            Node = program.Nodes.LastOrDefault(),
            Period = fields.Number("period"),
        };
        AddCallback(fields.Number("timer_handle"), callback);
    }

    private void AddService(Ros2Declaration fields, long time)
    {
        var callback = new Ros2Callback(Ros2CallbackKind.Service, program, time)
        {
            Node = NodeOf(fields),
            Service = fields.Text("service_name"),
        };
        AddCallback(fields.Number("service_handle"), callback);
    }

    private void AddCallback(long ownerHandle, Ros2Callback callback)
    {
        _callbacksByOwner[ownerHandle] = callback;
        trace.Callbacks.Add(callback);
    }

    /// <summary>The C++ object of a subscription becomes another handle of it.</summary>
    private void LinkSubscription(Ros2Declaration fields)
    {
        if (_callbacksByOwner.TryGetValue(fields.Number("subscription_handle"), out var callback))
            _callbacksByOwner[fields.Number("subscription")] = callback;
    }

    private void LinkCallback(Ros2Declaration fields, string ownerField) =>
        _ownerHandles[fields.Number("callback")] = fields.Number(ownerField);

    private void LinkTimer(Ros2Declaration fields)
    {
        if (_callbacksByOwner.TryGetValue(fields.Number("timer_handle"), out var callback))
            callback.Node = NodeOf(fields);
    }

    private void LinkMessages(Ros2Declaration fields)
    {
        var publishers = fields.Numbers("pubs").Select(FindPublisher).OfType<Ros2Publisher>().ToList();
        foreach (var handle in fields.Numbers("subs"))
        {
            if (_callbacksByOwner.GetValueOrDefault(handle) is { Node: { } node, Subscription: { } subscription })
                node.StatedLinks.UnionWith(publishers.Select(publisher => (subscription, publisher)));
        }
    }
}
