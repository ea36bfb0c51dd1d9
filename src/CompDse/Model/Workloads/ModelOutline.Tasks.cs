namespace CompDse;

// What the source generator needs of a model's tasks, topics and chains. Only the reader of outlines fills these lists.
// The library has the whole of each in the workload's TaskSet, which the generator cannot compile.
internal sealed partial class ModelOutline
{
    /// <summary>The tasks. Several may have one name if each is in another mode.</summary>
    public List<TaskEntry> Tasks { get; } = [];

    public List<TopicEntry> Topics { get; } = [];

    public List<ChainEntry> Chains { get; } = [];

    /// <summary>
    /// What affects the timing of the real system and is not in the model. Unlike the lists above, an importer fills
    /// this one too.
    /// </summary>
    public List<UnmodelledEntry> Unmodelled { get; } = [];

    public bool HasTasksOrTopicsOrChains => Tasks.Count > 0 || Topics.Count > 0 || Chains.Count > 0;
}

/// <summary>A task.</summary>
/// <param name="Name">The task's name.</param>
/// <param name="Process">The process that runs the task's jobs.</param>
/// <param name="Release">One of the <see cref="ReleaseWords"/>.</param>
/// <param name="Mode">The only mode that has the task, or null if every mode has it.</param>
internal sealed record TaskEntry(string Name, string Process, string Release, string? Mode)
{
    /// <summary>The period, or the shortest gap of a sporadic task. Other tasks have 0.</summary>
    public long Period { get; init; }

    public List<string> Triggers { get; } = [];

    /// <summary>The topics that the task's body reads or polls.</summary>
    public List<string> Reads { get; } = [];

    public List<string> Writes { get; } = [];

    public bool HasBody => Release != ReleaseWords.Timer;

    public bool IsIn(string mode) => Mode is null || Mode == mode;
}

/// <summary>A topic. <paramref name="Capacity"/> is null if its queues have no limit.</summary>
internal sealed record TopicEntry(string Name, bool IsLastValue, int? Capacity);

/// <summary>A chain, with the names of its tasks and processes in the order of the data.</summary>
internal sealed record ChainEntry(string Name, string[] Members);

/// <summary>Something that affects timing and is not in the model, so that no bound proves a deadline.</summary>
/// <param name="Text">What it is and what stands in its place, in sentences that follow "not modelled:".</param>
/// <param name="Location">The place in the file from which the model was read, if it was read.</param>
internal sealed record UnmodelledEntry(string Text, Location Location = default)
{
    public Problem Warning => new(ErrorCode.NotModelled, $"not modelled: {Text}", Location);
}

/// <summary>The words by which an outline says what releases a task's jobs.</summary>
internal static class ReleaseWords
{
    public const string Periodic = "periodic";
    public const string Sporadic = "sporadic";
    public const string Triggered = "triggered";
    public const string Once = "once";
    public const string Timer = "timer";

    public static readonly string[] All = [Periodic, Sporadic, Triggered, Once, Timer];
}
