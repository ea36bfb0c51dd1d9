namespace CompDse.Traces;

/// <summary>A callback as a task of the model.</summary>
internal sealed class CallbackTask(string name, Ros2Callback callback, Executor executor, List<TracedJob> jobs)
{
    public string Name => name;

    public Ros2Callback Callback => callback;

    public Executor Executor => executor;

    /// <summary>The jobs in the order of their numbers.</summary>
    public List<TracedJob> Jobs => jobs;

    /// <summary>The topic that releases the jobs, or null if the callback's timer does.</summary>
    public TopicSpec? Trigger { get; init; }

    /// <summary>The task that brings the messages to the trigger, if they take long.</summary>
    public TransportTask? Transport { get; init; }

    /// <inheritdoc cref="TaskSettings.Rank"/>
    public int Rank { get; set; }
}
