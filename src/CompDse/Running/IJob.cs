namespace CompDse;

/// <summary>Work that can be saved as it goes, and shared among machines.</summary>
internal interface IJob
{
    /// <summary>Null for the one job of a command line.</summary>
    string? Name { get; }

    /// <summary>Without an extension.</summary>
    string FileName { get; }

    /// <summary>Of all that decides its result.</summary>
    string Fingerprint { get; }

    /// <summary>Whether its result depends on the number of shards.</summary>
    bool HasIslands { get; }
}

/// <inheritdoc/>
/// <typeparam name="T">What one share gives.</typeparam>
internal interface IJob<out T> : IJob
{
    T RunShare(Shard shard, RunContext context);
}
