namespace CompDse.Traces;

/// <summary>What set a thread going.</summary>
internal abstract record ActivationCause;

/// <summary>A periodic timer has expired.</summary>
internal sealed record TimerExpiry(PeriodicTimer Timer, long Time) : ActivationCause;

/// <summary>A message has come from outside the recording, from the endpoint of an address.</summary>
internal sealed record OutsideMessage(int Address) : ActivationCause;

/// <summary>Another thread has sent a message, or has handed work over in memory.</summary>
/// <param name="Sender">That thread.</param>
/// <param name="Time">When it began to send.</param>
/// <param name="Bytes">The data that the kernel carried. A wake-up has none.</param>
internal sealed record ThreadMessage(ActiveThread Sender, long Time, long Bytes) : ActivationCause;

/// <summary>
/// What a thread did for one cause, from the end of a wait up to the next cause. Times are nanoseconds.
/// </summary>
/// <param name="thread">The thread.</param>
/// <param name="start">When the thread became ready for it, or turned to it.</param>
/// <param name="cause">The cause, or null if it is none that can release a job.</param>
internal sealed class Activation(ActiveThread thread, long start, ActivationCause? cause)
{
    public ActiveThread Thread => thread;

    public long Start => start;

    /// <summary>When the thread blocked to wait for the next cause, or turned to it.</summary>
    public long End { get; set; }

    public ActivationCause? Cause => cause;

    /// <summary>
    /// The waits that are part of the work: sleeps, and those for a disk or for a reply from outside.
    /// </summary>
    public List<Period> Sleeps { get; } = [];

    /// <summary>The messages that the thread took in passing, without having waited for them.</summary>
    public List<(long TakenAt, ThreadMessage Message)> Samples { get; } = [];

    public InferredJob? Job { get; set; }

    /// <summary>Ends this activation at a time, and gives the rest of it to another cause.</summary>
    public Activation SplitAt(long time, ActivationCause causeOfRest)
    {
        var rest = new Activation(thread, time, causeOfRest) { End = End };
        End = time;
        rest.Sleeps.AddRange(Sleeps.Where(sleep => sleep.Start >= time));
        Sleeps.RemoveAll(sleep => sleep.Start >= time);
        rest.Samples.AddRange(Samples.Where(sample => sample.TakenAt >= time));
        Samples.RemoveAll(sample => sample.TakenAt >= time);
        return rest;
    }
}
