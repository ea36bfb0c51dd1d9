namespace CompDse;

/// <summary>
/// A place at which jobs may have to wait: a <see cref="Centre"/> or a <see cref="TokenPool"/>. A station is identified
/// by its name.
/// </summary>
public abstract class Station : IEquatable<Station>
{
    private protected Station(string name, long capacity)
    {
        Name = name;
        Capacity = capacity;
    }

    /// <summary>The name, which is unique among a network's centres and pools.</summary>
    public string Name { get; }

    /// <summary>The mean share of a centre's servers that are busy, or of a pool's tokens that are taken.</summary>
    public Measure<Ratio> Utilisation => new(MeasureKind.Utilisation, subject: Name);

    /// <summary>
    /// The mean number of jobs at the station. A centre counts the jobs that wait and those that are being served. A
    /// pool counts only the jobs that wait.
    /// </summary>
    public Measure<double> Population => new(MeasureKind.Population, subject: Name);

    /// <summary>
    /// The number of a centre's servers, or of the tokens that a pool starts with. A centre with a capacity of zero has
    /// as many servers as it needs.
    /// </summary>
    internal long Capacity { get; }

    /// <summary>
    /// Whether this is a pool that may start with tokens, but whose tokens are not given back by the jobs that take
    /// them.
    /// </summary>
    internal bool CarriesSignals { get; init; }

    /// <summary>Whether the station has a fixed number of servers or tokens, and so a utilisation.</summary>
    internal bool IsLimited => Capacity > 0 && !CarriesSignals;

    /// <inheritdoc cref="Equals(Station?)"/>
    public static bool operator ==(Station? a, Station? b) => Equals(a, b);

    /// <summary>Whether two stations differ in kind, name or size.</summary>
    public static bool operator !=(Station? a, Station? b) => !Equals(a, b);

    /// <summary>Whether two stations have the same kind, name and size.</summary>
    public bool Equals(Station? other) =>
        other is not null
        && other.GetType() == GetType()
        && other.Name == Name
        && other.Capacity == Capacity
        && other.CarriesSignals == CarriesSignals;

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Station);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>Returns the name.</summary>
    public sealed override string ToString() => Name;
}
