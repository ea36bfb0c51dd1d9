using System.Collections.Immutable;

namespace CompDse;

/// <summary>What releases the jobs of a task.</summary>
internal enum ReleaseKind
{
    /// <summary>The task is only a name, which refers to a task of a workload.</summary>
    None,

    Periodic,
    Sporadic,

    /// <summary>A job is released when each of the task's trigger topics has a message.</summary>
    Triggered,

    /// <summary>One job is released, at the task's offset.</summary>
    Once,

    /// <summary>
    /// The task is a periodic timer of a replayed process. It has no body: a job is the part of the process's events
    /// from one handler of the timer to the next handler of a periodic timer.
    /// </summary>
    Timer,
}

/// <summary>The values behind a <see cref="RealTimeTask"/>.</summary>
/// <param name="Name">The task's name.</param>
/// <param name="Process">The name of the process that runs the task's jobs.</param>
/// <param name="Release">What releases the jobs.</param>
internal sealed record TaskSpec(string Name, string Process, ReleaseKind Release)
{
    /// <summary>The settings as they were declared. A design's parameters may replace them.</summary>
    public TaskSettings Settings { get; init; } = new();

    /// <summary>The picoseconds that a sporadic task adds to its shortest gap, if it adds any.</summary>
    public Sampler? ExtraGap { get; init; }

    public ImmutableArray<TopicSpec> Triggers { get; init; } = [];

    /// <summary>For a task of the kind <see cref="ReleaseKind.Timer"/>, the timer's number in its process.</summary>
    public int Timer { get; init; }

    /// <summary>The priority that the task gives its process, if it gives one.</summary>
    public int? Priority { get; init; }

    /// <summary>The name of the only mode that has the task, or null if every mode has it.</summary>
    public string? Mode { get; init; }

    public ImmutableList<BodyEvent> Body { get; init; } = [];

    /// <summary>Whether a clock releases jobs for as long as the run lasts.</summary>
    public bool IsClocked => Release is ReleaseKind.Periodic or ReleaseKind.Sporadic;

    /// <summary>The topics that the task reads, writes or is triggered by.</summary>
    public IEnumerable<TopicSpec> Topics => Triggers.Concat(Body.Select(next => next.Topic).OfType<TopicSpec>());

    public bool IsIn(Mode mode) => Mode is null || Mode == mode.Name;
}
