namespace CompDse;

/// <summary>
/// One part of a distributed simulation, described by what it does in a whole run. Every method returns a new federate.
/// </summary>
public sealed class Federate
{
    private Federate(string name, int sent, int timeAdvances, int received)
    {
        Name = name;
        Sent = sent;
        TimeAdvances = timeAdvances;
        Received = received;
    }

    /// <summary>The name, which is unique in a federation.</summary>
    public string Name { get; }

    /// <summary>The number of events that the federate sends to other federates.</summary>
    public int Sent { get; }

    /// <summary>The number of the federate's requests to advance the time, one for each event of its own.</summary>
    public int TimeAdvances { get; }

    /// <summary>The number of events that the federate receives from other federates.</summary>
    public int Received { get; }

    /// <summary>The number of events that the main thread handles: the federate's own and the received ones.</summary>
    public long Events => (long)TimeAdvances + Received;

    /// <summary>The share of the federate's requests that advance the time, and so suspend its main thread.</summary>
    public double SyncProbability => TimeAdvances / ((double)TimeAdvances + Sent);

    /// <summary>The probability that an event is the last that the main thread handles.</summary>
    public double QuitProbability => 1.0 / Events;

    /// <summary>The time to take the next event from the event list.</summary>
    internal Distribution RetrieveDemand { get; private init; } = Duration.Zero;

    /// <summary>The time to process an event and schedule the next.</summary>
    internal Distribution ProcessDemand { get; private init; } = Duration.Zero;

    /// <summary>The time for the listener thread to handle a message from another federate.</summary>
    internal Distribution CallbackDemand { get; private init; } = Duration.Zero;

    /// <summary>A federate whose steps take no time until <see cref="WithDemands"/> gives them some.</summary>
    /// <param name="name">The federate's name.</param>
    /// <param name="sent">The number of events that it sends.</param>
    /// <param name="timeAdvances">The number of its requests to advance the time.</param>
    /// <param name="received">The number of events that it receives.</param>
    public static Federate Named(string name, int sent, int timeAdvances, int received)
    {
        if (sent < 0 || timeAdvances < 1 || received < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"federate '{name}' cannot have those counts. Give it at least one time advance, and none below zero."
            );
        }

        return new(Names.Checked(name, "federate"), sent, timeAdvances, received);
    }

    /// <summary>Sets the times that the federate's steps take on a host with a speed of 100%.</summary>
    /// <param name="retrieve">The time to take the next event from the event list.</param>
    /// <param name="process">The time to process an event and schedule the next.</param>
    /// <param name="callback">The time for the listener thread to handle a message from another federate.</param>
    public Federate WithDemands(Distribution retrieve, Distribution process, Distribution callback) =>
        new(Name, Sent, TimeAdvances, Received)
        {
            RetrieveDemand = retrieve,
            ProcessDemand = process,
            CallbackDemand = callback,
        };

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
