namespace CompDse.Tests;

/// <summary>
/// A callback of a <see cref="RecordedNode"/>. A message is known by the time at which it was published.
/// </summary>
internal sealed class RecordedCallback(Ros2Recording recording, int program)
{
    public long Handle { get; } = recording.NewHandle();

    /// <summary>The handle of the timer, the subscription or the service.</summary>
    public long Owner { get; } = recording.NewHandle();

    public long InMiddleware { get; } = recording.NewHandle();

    /// <summary>The thread of the following runs, if it is not the program's first.</summary>
    public int? Thread { get; set; }

    /// <summary>Adds a run, with the events that <paramref name="within"/> adds.</summary>
    public void Runs(double start, double end, Action within = null, bool isIntraProcess = false)
    {
        Add(start, "callback_start", ("callback", Handle), ("is_intra_process", isIntraProcess ? 1 : 0));
        within?.Invoke();
        Add(end, "callback_end", ("callback", Handle));
    }

    /// <summary>Adds a run that publishes at its end.</summary>
    public void RunsAndPublishes(double start, double end, long publisher) =>
        Runs(start, end, () => Publishes(publisher, end));

    /// <summary>Adds a run for a message.</summary>
    public void Handles(double published, double start, double end, Action within = null)
    {
        Takes(this, published, start);
        Runs(start, end, within);
    }

    public void Takes(RecordedCallback subscription, double published, double time)
    {
        if (recording.Distribution >= RosDistribution.Humble)
        {
            Add(
                time,
                "rmw_take",
                ("rmw_subscription_handle", subscription.InMiddleware),
                ("source_timestamp", StampOf(published)),
                ("taken", 1)
            );
        }
    }

    public void Publishes(long publisher, double time)
    {
        if (recording.Distribution >= RosDistribution.Galactic)
            Add(time, "rcl_publish", ("publisher_handle", publisher));
        if (recording.Distribution >= RosDistribution.Jazzy)
            Add(time, "rmw_publish", ("timestamp", StampOf(time)));
    }

    /// <summary>Puts a message into a slot of the buffer of a subscription in the same program.</summary>
    public void Passes(long publisher, RecordedCallback subscription, long slot, double time)
    {
        if (recording.Distribution < RosDistribution.Jazzy)
            return;

        Add(time, "rclcpp_intra_publish", ("publisher_handle", publisher), ("message", 0x77L));
        Add(time, "rclcpp_ring_buffer_enqueue", ("buffer", subscription.Owner), ("index", slot));
    }

    public void HandlesSlot(long slot, double start, double end)
    {
        if (recording.Distribution >= RosDistribution.Jazzy)
            Add(start, "rclcpp_ring_buffer_dequeue", ("buffer", Owner), ("index", slot));
        Runs(start, end, isIntraProcess: true);
    }

    private long StampOf(double published) =>
        Ros2Recording.Origin + Ros2Recording.Nanoseconds(published + recording.StampDelay);

    private void Add(double time, string name, params (string, object)[] fields) =>
        recording.Add(time, program, Thread ?? program, name, fields);
}
