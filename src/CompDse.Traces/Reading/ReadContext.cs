namespace CompDse.Traces;

/// <summary>What the readers of one mode share.</summary>
internal sealed record ReadContext(Findings Findings, ReadProgress Progress)
{
    public Vocabulary Vocabulary { get; } = new();

    /// <inheritdoc cref="DerivationOptions.KeepsBackground"/>
    public bool KeepsBackground { get; init; }
}
