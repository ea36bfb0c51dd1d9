namespace CompDse;

/// <summary>
/// A link between two switches of a platform, by their names. Its delay is the same in both directions.
/// </summary>
internal readonly record struct Trunk(string A, string B, Duration Delay)
{
    /// <summary>Whether the named switch is one of the two ends.</summary>
    public bool Touches(string name) => A == name || B == name;
}
