namespace CompDse;

/// <summary>
/// How a measure's values in several modes become one value. These names are part of the measures' names.
/// </summary>
internal enum ModeCombination
{
    /// <summary>There is only one mode.</summary>
    Single,
    Max,
    Min,
    Sum,

    /// <summary>The mean, weighted by mode.</summary>
    Mean,
}
