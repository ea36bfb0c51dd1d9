using System.Collections.Immutable;

namespace CompDse;

/// <summary>An event that one activity sends and another accepts. Each that is sent is accepted once.</summary>
public sealed record Signal
{
    private Signal(string name) => Name = name;

    /// <summary>The name, which is also that of its pool in the queueing network.</summary>
    public string Name { get; }

    /// <summary>The signal of this name.</summary>
    public static Signal Named(string name) => new(Names.Checked(name, "signal"));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}

/// <summary>
/// What the software of a <see cref="Deployment"/> does, as in a UML activity. A change of host lasts to the end of the
/// alternative, branch or repetition that it is in.
/// </summary>
public sealed class Activity : ControlFlow<Activity>
{
    private Activity(ImmutableList<Step> steps)
        : base(steps) { }

    /// <summary>The activity without steps, with which every other begins.</summary>
    public static Activity Empty { get; } = new([]);

    /// <summary>Needs one of the host's cores for a time, which is that on a host with a speed of 100%.</summary>
    public Activity Compute(Distribution demand, double repetitions = 1) =>
        Repeat(repetitions, Empty.Add(new(StepKind.Compute) { Time = demand }));

    /// <summary>Lets time pass without using a core.</summary>
    public Activity Sleep(Distribution time) => Add(new(StepKind.Wait) { Time = time });

    /// <summary>Goes to another host as a message of that size.</summary>
    public Activity Transfer(Node to, DataSize size) => Add(new(StepKind.Transfer) { Host = to, Size = Checked(size) });

    /// <summary>Goes on on another host, at no cost.</summary>
    public Activity On(Node host) => Add(new(StepKind.On) { Host = host });

    /// <summary>Sends a signal to the host that accepts it, as a message of that size, and goes on at once.</summary>
    public Activity Send(Signal signal, DataSize size = default) =>
        Add(new(StepKind.Send) { Name = signal.Name, Size = Checked(size) });

    /// <summary>Waits for a signal, unless one has come that nobody has accepted yet.</summary>
    public Activity Accept(Signal signal) => Add(new(StepKind.Accept) { Name = signal.Name });

    private protected override Activity With(ImmutableList<Step> steps) => new(steps);

    private static DataSize Checked(DataSize size) =>
        size.TotalBytes >= 0
            ? size
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a message cannot have {size}. Give it zero bytes or more."
            );
}
