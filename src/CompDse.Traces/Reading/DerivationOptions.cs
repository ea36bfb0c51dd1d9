namespace CompDse.Traces;

/// <summary>What a user tells a derivation besides the path.</summary>
internal sealed record DerivationOptions
{
    /// <summary>The names, with wildcards, or the ids of the threads to take from a kernel trace.</summary>
    public IReadOnlyList<string> Threads { get; init; } = [];

    /// <summary>The same for threads that are taken together with all their descendants.</summary>
    public IReadOnlyList<string> Ancestors { get; init; } = [];

    /// <summary>Whether a ROS 2 model keeps the topics and services with which nodes manage themselves.</summary>
    public bool KeepsHousekeeping { get; init; }

    /// <summary>Whether the load of other programs becomes background work of the model.</summary>
    public bool KeepsBackground { get; init; }

    /// <summary>
    /// Whether simulations tune the settings of <c>fair</c>. A caller that needs only names saves that time.
    /// </summary>
    public bool FitsSchedulers { get; init; } = true;
}
