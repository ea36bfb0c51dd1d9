namespace CompDse.Traces;

/// <summary>The executor of each callback of a model.</summary>
internal sealed class ExecutorTable(List<Executor> executors)
{
    private readonly Dictionary<Ros2Callback, Executor> _byCallback = executors
        .SelectMany(executor => executor.Callbacks.Select(callback => (callback, executor)))
        .ToDictionary();

    public IEnumerable<Ros2Callback> Callbacks => _byCallback.Keys;

    public Executor this[Ros2Callback callback] => _byCallback[callback];

    /// <summary>The executor that took a subscription's first message.</summary>
    public Executor this[Ros2Subscription subscription] => this[subscription.Deliveries[0].Run.Callback];
}
