namespace CompDse;

/// <summary>A place at which jobs may have to wait. It is known by its name.</summary>
public abstract class Station : IEquatable<Station>
{
    private protected Station(string name, long capacity)
    {
        Name = name;
        Capacity = capacity;
    }

    /// <summary>The name, unique among a network's centres and pools.</summary>
    public string Name { get; }

    /// <summary>The mean share of its servers that are busy, or of its tokens that are taken.</summary>
    public Measure<Ratio> Utilisation => new(MeasureKind.Utilisation, host: Name);

    /// <summary>The mean number of jobs at a centre, waiting or served; or of those that wait at a pool.</summary>
    public Measure<double> Population => new(MeasureKind.Population, host: Name);

    /// <summary>Its servers or its first tokens. With none, a centre has as many servers as it needs.</summary>
    internal long Capacity { get; }

    /// <summary>
    /// Set for a pool that starts with tokens, but whose tokens are not given back by those who take them.
    /// </summary>
    internal bool CarriesSignals { get; init; }

    /// <summary>Whether it has a utilisation.</summary>
    internal bool IsLimited => Capacity > 0 && !CarriesSignals;

    /// <inheritdoc cref="Equals(Station?)"/>
    public static bool operator ==(Station? a, Station? b) => Equals(a, b);

    /// <summary>Whether they differ in kind, name or size.</summary>
    public static bool operator !=(Station? a, Station? b) => !Equals(a, b);

    /// <summary>Whether both are of one kind, name and size.</summary>
    public bool Equals(Station? other) =>
        other?.GetType() == GetType()
        && (other.Name, other.Capacity, other.CarriesSignals) == (Name, Capacity, CarriesSignals);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Station);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;
}

/// <summary>Servers with one queue, which is served in order of arrival.</summary>
public sealed class Centre : Station
{
    private Centre(string name, int servers)
        : base(Names.Checked(name, "centre"), servers) { }

    /// <summary>A service centre.</summary>
    public static Centre Named(string name, int servers = 1) =>
        servers >= 1
            ? new(name, servers)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' cannot have {servers} servers. Give it at least one."
            );

    /// <summary>A delay centre, at which no job waits for another.</summary>
    public static Centre Delay(string name) => new(name, 0);
}

/// <summary>
/// Tokens that jobs allocate and release: threads, buffers or licences. One that starts empty carries signals.
/// </summary>
public sealed class TokenPool : Station
{
    private TokenPool(string name, long tokens)
        : base(Names.Checked(name, "pool"), tokens) { }

    /// <summary>A pool that starts with that many.</summary>
    public static TokenPool Named(string name, long tokens) =>
        tokens >= 0
            ? new(name, tokens)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the pool '{name}' cannot have {tokens} tokens. Give it zero or more."
            );

    internal static TokenPool OfSignals(string name, long tokens) => new(name, tokens) { CarriesSignals = true };
}
