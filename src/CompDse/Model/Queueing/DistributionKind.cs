namespace CompDse;

/// <summary>The family that a <see cref="Distribution"/> belongs to.</summary>
internal enum DistributionKind
{
    Constant,
    Exponential,
    Normal,
    Pareto,
}
