namespace CompDse;

/// <summary>
/// One part of a distributed simulation, with what it does in a whole run. Every method returns a new federate.
/// </summary>
public sealed class Federate
{
    private Federate(string name, (int, int, int) counts, (Distribution, Distribution, Distribution) demands)
    {
        Name = name;
        (Sent, TimeAdvances, Received) = counts;
        (Retrieve, Process, Callback) = demands;
    }

    /// <summary>The name, unique in a federation.</summary>
    public string Name { get; }

    /// <summary>The events that it sends to others.</summary>
    public int Sent { get; }

    /// <summary>Its requests to advance the time, one for each event of its own.</summary>
    public int TimeAdvances { get; }

    /// <summary>The events that it gets from others.</summary>
    public int Received { get; }

    /// <summary>The rounds of its main thread: its own events and those received.</summary>
    public long Events => (long)TimeAdvances + Received;

    /// <summary>The share of its requests that are to advance the time, and so suspend its main thread.</summary>
    public double SyncProbability => TimeAdvances / ((double)TimeAdvances + Sent);

    /// <summary>The share of its main thread's rounds that are the last.</summary>
    public double QuitProbability => 1.0 / Events;

    internal Distribution Retrieve { get; }

    internal Distribution Process { get; }

    internal Distribution Callback { get; }

    /// <summary>A federate whose steps take no time yet.</summary>
    /// <param name="name">The name.</param>
    /// <param name="sent">The events that it sends.</param>
    /// <param name="timeAdvances">Its requests to advance the time.</param>
    /// <param name="received">The events that it gets.</param>
    public static Federate Named(string name, int sent, int timeAdvances, int received) =>
        sent >= 0 && timeAdvances >= 1 && received >= 0
            ? new(
                Names.Checked(name, "federate"),
                (sent, timeAdvances, received),
                (Duration.Zero, Duration.Zero, Duration.Zero)
            )
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"federate '{name}' cannot have those counts. Give it at least one time advance, and none below zero."
            );

    /// <summary>The times of its steps on a host with a speed of 100%.</summary>
    /// <param name="retrieve">To take the next event from its list.</param>
    /// <param name="process">To process an event and schedule the next.</param>
    /// <param name="callback">For its listener to handle a message from another federate.</param>
    public Federate WithDemands(Distribution retrieve, Distribution process, Distribution callback) =>
        new(Name, (Sent, TimeAdvances, Received), (retrieve, process, callback));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
