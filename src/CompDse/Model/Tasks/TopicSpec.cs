namespace CompDse;

/// <summary>The values behind a <see cref="Topic"/>.</summary>
internal sealed record TopicSpec(string Name)
{
    /// <summary>The queue that each reader has, as it was declared. A design's parameters may replace it.</summary>
    public QueueLimit Queue { get; init; } = QueueLimit.None;

    /// <summary>
    /// Whether a read never waits. A last value is otherwise a queue of one message that drops the oldest, as a reader
    /// that finds no new message goes on with the last one that it read.
    /// </summary>
    public bool IsLastValue { get; init; }

    /// <summary>The picoseconds between the messages that the environment writes, if it writes any.</summary>
    public Sampler? InputInterval { get; init; }

    /// <summary>The size of each message that the environment writes.</summary>
    public long InputBytes { get; init; }
}

/// <summary>How many messages a reader's queue holds, and what happens to one more.</summary>
internal readonly record struct QueueLimit(int Capacity, WhenFull WhenFull)
{
    public static QueueLimit None => new(int.MaxValue, WhenFull.Block);

    public static QueueLimit OfLastValue => new(1, WhenFull.DropOldest);

    public bool IsBounded => Capacity != int.MaxValue;

    /// <summary>Whether a writer may have to wait.</summary>
    public bool Blocks => IsBounded && WhenFull == WhenFull.Block;

    public static int CheckedCapacity(int messages, string queue)
    {
        if (messages < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{queue}' cannot hold {messages} messages. Give it room for 1 or more."
            );
        }

        return messages;
    }

    public static WhenFull CheckedRule(WhenFull rule, string queue)
    {
        if (!Enum.IsDefined(rule))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the rule for when '{queue}' is full is unknown. Give a member of WhenFull."
            );
        }

        return rule;
    }
}
