using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// What the software of a <see cref="Deployment"/> does, as in a UML activity. A change of host lasts to the end of the
/// alternative, branch or repetition that it is in.
/// </summary>
public sealed class Activity : ControlFlow<Activity>
{
    private Activity(ImmutableList<Step> steps)
        : base(steps) { }

    /// <summary>The activity without steps. Every activity is built by adding steps to it.</summary>
    public static Activity Empty { get; } = new([]);

    /// <summary>
    /// Occupies one of the host's cores. The demand is the time that this takes on a host with a speed of 100%.
    /// </summary>
    public Activity Compute(Distribution demand, double repetitions = 1)
    {
        var once = Empty.Add(new(StepKind.Compute) { Time = demand });
        return Repeat(repetitions, once);
    }

    /// <summary>Lets time pass without using a core.</summary>
    public Activity Sleep(Distribution time) => Add(new(StepKind.Wait) { Time = time });

    /// <summary>Moves to another host as a message of that size.</summary>
    public Activity Transfer(Node to, DataSize size)
    {
        CheckMessageSize(size);
        return Add(new(StepKind.Transfer) { Host = to, Size = size });
    }

    /// <summary>Continues on another host, at no cost.</summary>
    public Activity On(Node host) => Add(new(StepKind.On) { Host = host });

    /// <summary>Sends a signal to the host that accepts it, as a message of that size, and continues at once.</summary>
    public Activity Send(Signal signal, DataSize size = default)
    {
        CheckMessageSize(size);
        return Add(new(StepKind.Send) { Name = signal.Name, Size = size });
    }

    /// <summary>Waits for a signal, unless the signal has already arrived and has not been accepted yet.</summary>
    public Activity Accept(Signal signal) => Add(new(StepKind.Accept) { Name = signal.Name });

    private protected override Activity With(ImmutableList<Step> steps) => new(steps);

    private static void CheckMessageSize(DataSize size)
    {
        if (size.TotalBytes < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a message cannot have {size}. Give it zero bytes or more."
            );
        }
    }
}
