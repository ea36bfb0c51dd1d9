using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// The processes of a design whose order is relaxed. Equal sets are equal values, so that designs share their compiled
/// events.
/// </summary>
internal sealed record RelaxedProcesses(ImmutableSortedSet<int> Indices)
{
    public static readonly RelaxedProcesses None = new([]);

    /// <summary>
    /// The indices as text. An immutable set compares by reference, but a string compares by content.
    /// </summary>
    private readonly string _key = string.Join(' ', Indices);

    public RelaxedProcesses With(int process, ReadOrder order) =>
        new(order == ReadOrder.Relaxed ? Indices.Add(process) : Indices.Remove(process));

    public bool Equals(RelaxedProcesses? other) => other?._key == _key;

    public override int GetHashCode() => _key.GetHashCode(StringComparison.Ordinal);
}
