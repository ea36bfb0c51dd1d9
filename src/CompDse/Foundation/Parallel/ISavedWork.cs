namespace CompDse;

/// <summary>
/// The points that earlier runs of the same shard have evaluated, to which this run adds its own. Any thread may call
/// it.
/// </summary>
internal interface ISavedWork
{
    /// <summary>The time that the earlier runs took.</summary>
    TimeSpan Spent { get; }

    /// <summary>Whether an earlier run came to its end.</summary>
    bool IsFinished { get; }

    /// <summary>Returns the values that an earlier run saved for a point, or null if it saved none.</summary>
    string? Find(string point);

    void Add(string point, string values);
}
