namespace CompDse.Traces.Following;

/// <summary>The reasons why a model may lack a dependency in memory, or a pool.</summary>
internal static class MemoryGaps
{
    private const string Consequence =
        "In the model each keeps its traced work, and depends on another only where it was woken.";

    public static readonly Gap NoQueueSeen = new("thread", (threads, names) =>
        $"{threads}, {names}, worked side by side in a process, and no lock showed a queue between them. "
        + $"They may share work in another way, such as atomic variables. {Consequence}"
    );

    public static readonly Gap UnpairedSignals = new("thread", (threads, names) =>
        $"{threads}, {names}, signalled each other in memory, but not once for each item of a queue. {Consequence}"
    );

    public static readonly Gap UnseenLimit = new("thread", (threads, names) =>
        $"{threads}, {names}, used a queue in memory that seems to have a limit, which it never reached. "
        + "The model's queue has no limit."
    );

    public static readonly Gap UnlikeTakers = new("thread", (threads, names) =>
        $"{threads}, {names}, took from one queue in memory, but are no pool that the model can have. "
        + "Each keeps the items that it took."
    );

    public static readonly Gap LongLock = new("thread", (threads, names) =>
        $"{threads}, {names}, held a lock for much of their work. "
        + "The model has no locks, and keeps their traced order only where one waited for another."
    );

    public static Gap Unwatched(string shortfall) =>
        new("thread", (threads, names) =>
            $"{threads}, {names}, may share work or queues in the memory of their process. {Consequence} "
            + $"Nothing more is known, since {shortfall}"
        );
}
