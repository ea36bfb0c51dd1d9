namespace CompDse;

/// <summary>What a job does in one event of its task's body.</summary>
internal enum BodyEventKind
{
    Compute,

    /// <summary>Work on an accelerator, during which the job has no core of its host.</summary>
    Offload,

    /// <summary>A read that waits for a message from a queue, and samples a last value without waiting.</summary>
    Read,

    /// <summary>A read that takes the messages that are there, and never waits.</summary>
    Poll,

    Write,
    Sleep,
}

/// <summary>One event of a task's body.</summary>
internal sealed record BodyEvent(BodyEventKind Kind)
{
    /// <summary>The cycles of a computation or an offload.</summary>
    public Work? Work { get; init; }

    /// <summary>Whether a computation is a critical section, in which the job cannot be preempted.</summary>
    public bool IsCritical { get; init; }

    /// <summary>The kind of accelerator that an offload needs.</summary>
    public string? Accelerator { get; init; }

    /// <summary>The topic of a read, a poll or a write.</summary>
    public TopicSpec? Topic { get; init; }

    /// <summary>The size of the message of a write.</summary>
    public long Bytes { get; init; }

    /// <summary>
    /// The number of messages that a write sends in each job, or null for one. It follows the job's number as work
    /// does, so the traced lists of a task stay in step.
    /// </summary>
    public Sampler? Count
    {
        get;
        init => field = value is null ? null : TaskRules.CheckedWriteCount(value);
    }

    /// <summary>The most messages that a poll takes.</summary>
    public int MostMessages { get; init; }

    /// <summary>The picoseconds of a sleep in each job.</summary>
    public Sampler? Time { get; init; }

    /// <summary>Whether the event depends on the seed.</summary>
    public bool IsRandom => Work is { IsRandom: true } || Count is { IsRandom: true } || Time is { IsRandom: true };

    /// <summary>Whether a job may have to give up its core at this event, to wait for a message or a time.</summary>
    public bool Waits => Kind == BodyEventKind.Sleep || (Kind == BodyEventKind.Read && !Topic!.IsLastValue);
}
