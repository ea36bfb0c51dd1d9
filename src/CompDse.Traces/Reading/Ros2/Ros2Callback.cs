namespace CompDse.Traces;

/// <summary>What makes an executor run a callback. Executors look for work in this order.</summary>
internal enum Ros2CallbackKind
{
    Timer,
    Subscription,
    Service,

    /// <summary>The callback was created before the trace began.</summary>
    Unknown,
}

/// <summary>
/// The callback of a timer, a subscription or a service. A subscription has one, although the trace shows a second for
/// messages from within its program.
/// </summary>
internal sealed class Ros2Callback(Ros2CallbackKind kind, Ros2Program program, long createdAt)
{
    public Ros2CallbackKind Kind => kind;

    public Ros2Program Program => program;

    public long CreatedAt => createdAt;

    public Ros2Node? Node { get; set; }

    /// <summary>The period that a timer was created with.</summary>
    public long Period { get; init; }

    public Ros2Subscription? Subscription { get; init; }

    public string? Service { get; init; }

    /// <summary>The runs that both began and ended within the trace, in the order of their starts.</summary>
    public List<CallbackRun> Runs { get; } = [];

    public void TakeOverRunsOf(Ros2Callback later)
    {
        later.Runs.ForEach(run => run.Callback = this);
        Runs.AddRange(later.Runs);
    }

    /// <summary>
    /// Forgets the runs that start at or after a time. Their messages then come from outside the callbacks.
    /// </summary>
    public void LeaveOutRunsFrom(long time)
    {
        foreach (var run in Runs.Where(run => run.Start >= time))
            run.DisownPublications();

        Runs.RemoveAll(run => run.Start >= time);
    }
}

/// <summary>One run of a callback.</summary>
internal sealed class CallbackRun(Ros2Callback callback, Ros2Thread thread, long start)
{
    public Ros2Callback Callback { get; set; } = callback;

    public Ros2Thread Thread => thread;

    public long Start => start;

    public long End { get; set; }

    /// <summary>The end of the thread's previous run.</summary>
    public long ThreadIdleSince { get; init; }

    /// <summary>The runs of other callbacks within this one, as when a callback spins an executor of its own.</summary>
    public List<CallbackRun> Nested { get; } = [];

    /// <summary>The message that the run was called with, and the messages that it took by itself.</summary>
    public List<Delivery> Deliveries { get; } = [];

    public List<Publication> Publications { get; } = [];

    /// <summary>Makes the run's messages come from outside the callbacks, as the model will lack the run.</summary>
    public void DisownPublications() => Publications.ForEach(message => message.Run = null);
}
