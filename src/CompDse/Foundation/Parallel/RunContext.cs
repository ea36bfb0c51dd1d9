namespace CompDse;

/// <summary>
/// How one share of an experiment is run. None of this changes its results, except that time may run out.
/// </summary>
internal sealed record RunContext(int? Jobs)
{
    public int Threads { get; } =
        Jobs is null or >= 1
            ? Math.Min(Jobs ?? Environment.ProcessorCount, 4 * Environment.ProcessorCount)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an experiment cannot run on {Jobs} threads. Give at least 1."
            );

    public ISavedWork? Saved { get; init; }

    public Progress? Progress { get; init; }
}

/// <summary>
/// What earlier runs of the same share have evaluated, and where this one adds to it. Any thread may call it.
/// </summary>
internal interface ISavedWork
{
    /// <summary>The time that those runs took.</summary>
    TimeSpan Spent { get; }

    /// <summary>Whether one of them came to its end.</summary>
    bool IsFinished { get; }

    string? Find(string point);

    void Add(string point, string values);
}
