namespace CompDse;

/// <summary>
/// One end of a channel: a <see cref="Process"/> or an <see cref="Endpoint"/>. Peers are identified by name.
/// </summary>
public abstract class Peer : IEquatable<Peer>
{
    private protected Peer(string name) => Name = name;

    /// <summary>The name, unique among a workload's processes and endpoints.</summary>
    public string Name { get; }

    /// <inheritdoc cref="Equals(Peer?)"/>
    public static bool operator ==(Peer? a, Peer? b) => Equals(a, b);

    /// <summary>Whether two peers differ in kind or name.</summary>
    public static bool operator !=(Peer? a, Peer? b) => !Equals(a, b);

    /// <summary>Whether both peers have the same kind and the same name.</summary>
    public bool Equals(Peer? other) => other?.GetType() == GetType() && other.Name == Name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Peer);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
