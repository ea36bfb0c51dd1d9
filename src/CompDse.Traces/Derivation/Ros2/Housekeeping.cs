namespace CompDse.Traces;

/// <summary>
/// The topics and services with which every node manages itself, and which carry none of a system's data.
/// </summary>
internal static class Housekeeping
{
    private static readonly string[] Topics =
    [
        "rosout",
        "parameter_events",
        "clock",
        "tf_static",
        "transition_event",
        "bond",
    ];

    private static readonly string[] Services =
    [
        "describe_parameters",
        "get_parameter_types",
        "get_parameters",
        "list_parameters",
        "set_parameters",
        "set_parameters_atomically",
        "get_type_description",
        "get_logger_levels",
        "set_logger_levels",
        "change_state",
        "get_state",
        "get_available_states",
        "get_available_transitions",
        "get_transition_graph",
        "load_node",
        "unload_node",
        "list_nodes",
    ];

    public static bool HasTopic(string topic) => Topics.Contains(LastPartOf(topic));

    public static bool Has(Ros2Callback callback)
    {
        if (callback.Subscription is { } subscription)
            return HasTopic(subscription.Topic);

        return callback.Service is { } service && Services.Contains(LastPartOf(service));
    }

    /// <summary>
    /// Whether a topic can be a node's output. The reports on a node's health stay in the model, but are none.
    /// </summary>
    public static bool IsData(string topic) =>
        !HasTopic(topic) && LastPartOf(topic) is not ("diagnostics" or "statistics");

    private static string LastPartOf(string name) => name[(name.LastIndexOf('/') + 1)..];
}
