namespace CompDse;

/// <summary>What happens to a message for a reader whose queue is full.</summary>
public enum WhenFull
{
    /// <summary>The writer waits until every reader has room. Messages that are under way take up room too.</summary>
    Block,

    /// <summary>The oldest message in the queue is dropped to make room.</summary>
    DropOldest,

    /// <summary>The message that arrives is dropped.</summary>
    DropNewest,
}
