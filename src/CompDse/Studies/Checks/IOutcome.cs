namespace CompDse;

/// <summary>What one job of a run gave, as far as its checks need it.</summary>
internal interface IOutcome
{
    /// <summary>The name of the experiment, or null for the one job of a command line.</summary>
    string? Name { get; }

    IReadOnlyList<Problem> Warnings { get; }

    bool HasRequirements { get; }

    IEnumerable<Finding> UnmetRequirements();

    /// <summary>The values as a baseline would hold them.</summary>
    StoredResults ToStored();
}
