namespace CompDse.Tests;

/// <summary>
/// A node of a <see cref="Ros2Recording"/>. Its objects are created at the time 0, unless a time is given.
/// </summary>
internal sealed class RecordedNode(Ros2Recording recording, int program)
{
    public long Handle { get; } = recording.NewHandle();

    public long Publisher(string topic)
    {
        var publisher = recording.NewHandle();
        Declare("rcl_publisher_init", ("publisher_handle", publisher), ("node_handle", Handle), ("topic_name", topic));
        return publisher;
    }

    public RecordedCallback Timer(double period, double createdAt = 0)
    {
        var callback = new RecordedCallback(recording, program);
        Declare(
            createdAt,
            "rcl_timer_init",
            ("timer_handle", callback.Owner),
            ("period", Ros2Recording.Nanoseconds(period))
        );
        Declare(
            createdAt,
            "rclcpp_timer_callback_added",
            ("timer_handle", callback.Owner),
            ("callback", callback.Handle)
        );
        if (recording.Distribution > RosDistribution.Foxy)
            Declare(createdAt, "rclcpp_timer_link_node", ("timer_handle", callback.Owner), ("node_handle", Handle));
        return callback;
    }

    public RecordedCallback Subscription(string topic, long depth = 10)
    {
        var callback = new RecordedCallback(recording, program);
        var inCpp = recording.NewHandle();
        Declare(
            "rcl_subscription_init",
            ("subscription_handle", callback.Owner),
            ("node_handle", Handle),
            ("rmw_subscription_handle", callback.InMiddleware),
            ("topic_name", topic),
            ("queue_depth", depth)
        );
        Declare("rclcpp_subscription_callback_added", ("subscription", inCpp), ("callback", callback.Handle));
        Declare("rclcpp_subscription_init", ("subscription_handle", callback.Owner), ("subscription", inCpp));
        return callback;
    }

    public RecordedCallback Service(string name)
    {
        var callback = new RecordedCallback(recording, program);
        Declare(
            "rcl_service_init",
            ("service_handle", callback.Owner),
            ("node_handle", Handle),
            ("service_name", name)
        );
        Declare("rclcpp_service_callback_added", ("service_handle", callback.Owner), ("callback", callback.Handle));
        return callback;
    }

    public void StateLink(RecordedCallback subscription, long publisher) =>
        Declare("message_link_periodic_async", ("subs", new[] { subscription.Owner }), ("pubs", new[] { publisher }));

    private void Declare(string name, params (string, object)[] fields) => Declare(0, name, fields);

    private void Declare(double time, string name, params (string, object)[] fields) =>
        recording.Add(time, program, program, name, fields);
}
