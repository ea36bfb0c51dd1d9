namespace CompDse;

/// <summary>A task in a <see cref="TaskGraph"/>.</summary>
/// <param name="Index">The task's index in the graph, which is also its number as a party.</param>
/// <param name="Spec">
/// The task as it was declared. <see cref="Design.SettingsOf(TaskSpec)"/> gives its settings.
/// </param>
/// <param name="Process">The index of the task's process in the workload.</param>
internal sealed record TaskNode(int Index, TaskSpec Spec, int Process)
{
    /// <summary>The inboxes from each of which a triggered job takes one message.</summary>
    public required int[] Triggers { get; init; }

    /// <summary>The body. It has at least one step, unless the task is a timer of a replayed process.</summary>
    public required JobStep[] Steps { get; init; }

    /// <summary>The index of the task's first step, if the steps of all tasks are numbered in order.</summary>
    public required int FirstStep { get; init; }

    /// <summary>The polls of all steps, which a job does at once unless its communication is direct.</summary>
    public required TopicPoll[] Polls { get; init; }

    /// <summary>The writes of all steps, which a job does at once unless its communication is direct.</summary>
    public required TopicWrite[] Writes { get; init; }

    /// <summary>Identifies the draws of the task's jitter or extra gaps, for <see cref="DrawStream.Of"/>.</summary>
    public required ulong ReleaseDrawId { get; init; }

    public string Name => Spec.Name;

    /// <summary>Whether a job may send no message through one of the task's outlets.</summary>
    public bool MaySkip(int outlet) => !Array.Exists(Writes, write => write.Outlet == outlet && write.LeastCount > 0);

    /// <summary>The most messages that one job takes from an inbox: as a trigger, by waiting, and by polling.</summary>
    public double MostMessagesOfAJob(int inbox)
    {
        var awaited = Triggers.Concat(Steps.Select(step => step.AwaitedInbox)).Count(other => other == inbox);
        return awaited + Polls.Where(poll => poll.Inbox == inbox).Sum(poll => (double)poll.MostMessages);
    }
}

/// <summary>
/// A part of a task's body that runs without a wait. In order, a job waits for a message or a time, gets a core, polls
/// its inputs, works, and writes its outputs. Each of these may be missing, except that it always needs a core.
/// </summary>
internal sealed record JobStep
{
    public const int NoInbox = -1;

    /// <summary>The inbox from which the job takes a message first, waiting if there is none.</summary>
    public int AwaitedInbox { get; init; } = NoInbox;

    /// <summary>The picoseconds that the job sleeps first, if it sleeps.</summary>
    public Sampler? Sleep { get; init; }

    /// <summary>Identifies the draws of the sleep, for <see cref="DrawStream.Of"/>.</summary>
    public ulong SleepDrawId { get; init; }

    public TopicPoll[] Polls { get; init; } = [];

    /// <summary>The cycles, or null if the step has no work.</summary>
    public Work? Work { get; init; }

    /// <summary>Whether the job cannot be preempted in this step, even if its task is preemptive.</summary>
    public bool IsCritical { get; init; }

    /// <summary>The kind of accelerator that does the work, or null if a core does it.</summary>
    public string? Accelerator { get; init; }

    /// <summary>
    /// Identifies the draws of the work, for <see cref="DrawStream.Of"/>. All kinds of core share them.
    /// </summary>
    public ulong DrawId { get; init; }

    public TopicWrite[] Writes { get; init; } = [];

    /// <summary>The cycles, if they are the same for every job and on every kind of core.</summary>
    public long? FixedCycles =>
        Work switch
        {
            null => 0,
            { ByKind.IsEmpty: true, OnAnyCore.Kind: SamplerKind.Constant } => Work.OnAnyCore.Least,
            _ => null,
        };
}

/// <summary>A read that takes up to a number of messages from an inbox, and never waits.</summary>
internal readonly record struct TopicPoll(int Inbox, int MostMessages);

/// <summary>A write of messages of some bytes each through an <see cref="Outlet"/>.</summary>
internal readonly record struct TopicWrite(int Outlet, long Bytes)
{
    /// <inheritdoc cref="BodyEvent.Count"/>
    public Sampler? Count { get; init; }

    /// <summary>Identifies the draws of the count, for <see cref="DrawStream.Of"/>.</summary>
    public ulong DrawId { get; init; }

    public long LeastCount => Count?.Least ?? 1;

    public long MostCount => Count?.Most ?? 1;

    public double MeanCount => Count?.Mean ?? 1;
}
