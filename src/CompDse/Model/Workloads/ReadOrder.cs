using System.Collections.Immutable;

namespace CompDse;

/// <summary>Whether a process that has several sources must take its messages in the order of its events.</summary>
public enum ReadOrder
{
    /// <summary>It reads exactly as its events say.</summary>
    Traced,

    /// <summary>
    /// A server takes its requests as they come, and a process that puts a message aside waits for it only where it is
    /// used. This changes nothing for a process whose events show neither pattern.
    /// </summary>
    Relaxed,
}

/// <summary>
/// The processes of a design whose order is relaxed. Equal sets are equal values, so that designs share their compiled
/// events.
/// </summary>
internal sealed record RelaxedProcesses(ImmutableSortedSet<int> Indices)
{
    public static readonly RelaxedProcesses None = new([]);

    private readonly string _key = string.Join(' ', Indices);

    public RelaxedProcesses With(int process, ReadOrder order) =>
        new(order == ReadOrder.Relaxed ? Indices.Add(process) : Indices.Remove(process));

    public bool Equals(RelaxedProcesses? other) => other?._key == _key;

    public override int GetHashCode() => _key.GetHashCode(StringComparison.Ordinal);
}
