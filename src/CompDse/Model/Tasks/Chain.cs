using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A path along which tasks or processes pass data on, such as from a sensor to an actuator. Its measures follow the
/// data itself, so the members may run at different rates and on different hosts.
/// </summary>
public sealed class Chain
{
    internal Chain(ChainSpec spec) => Spec = spec;

    /// <summary>The name.</summary>
    public string Name => Spec.Name;

    /// <summary>
    /// For each read of the first member, the time from just after that read to the first output of the last member
    /// that shows a change made then.
    /// </summary>
    public Series<Duration> ReactionTime => new(ProbeOf(MeasureKind.ReactionTime));

    /// <summary>
    /// For each read of the first member, the time from that read to the last output of the last member that rests on
    /// it.
    /// </summary>
    public Series<Duration> DataAge => new(ProbeOf(MeasureKind.DataAge));

    /// <summary>
    /// For each read of the first member, the time from that read to the first output of the last member that rests on
    /// it. It is at most the data age.
    /// </summary>
    public Series<Duration> Latency => new(ProbeOf(MeasureKind.ChainLatency));

    /// <summary>A reaction time that no run can exceed. It has no value where no analysis applies.</summary>
    public Measure<Duration> ReactionBound => new(ProbeOf(MeasureKind.ReactionBound));

    /// <summary>A data age that no run can exceed. It has no value where no analysis applies.</summary>
    public Measure<Duration> AgeBound => new(ProbeOf(MeasureKind.AgeBound));

    internal ChainSpec Spec { get; }

    /// <summary>A chain with no members yet.</summary>
    public static Chain Named(string name) => new(new(Names.Checked(name, "chain"), []));

    /// <summary>
    /// Returns this chain with further tasks, each of which reads a topic that the member before it writes.
    /// </summary>
    public Chain Through(params IEnumerable<RealTimeTask> tasks) => Append(tasks.Select(task => task.Name));

    /// <summary>Returns this chain with further processes, each of which reads from the member before it.</summary>
    public Chain Through(params IEnumerable<Process> processes) => Append(processes.Select(process => process.Name));

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    private Chain Append(IEnumerable<string> members) => new(Spec with { Members = Spec.Members.AddRange(members) });

    private Probe ProbeOf(MeasureKind kind) => new(kind, Subject: Name) { Chain = Spec };
}

/// <summary>The values behind a <see cref="Chain"/>.</summary>
/// <param name="Name">The chain's name.</param>
/// <param name="Members">The names of its tasks and processes, in the order in which the data passes them.</param>
internal sealed record ChainSpec(string Name, ImmutableArray<string> Members)
{
    /// <summary>The picoseconds that a model allows the reaction time, if it has such a requirement.</summary>
    public long? ReactionLimit { get; init; }

    /// <summary>The picoseconds that a model allows the data age, if it has such a requirement.</summary>
    public long? AgeLimit { get; init; }

    public string Path => string.Join(" -> ", Members);

    // An immutable array compares by reference, but two chains with the same members are the same chain.
    public bool Equals(ChainSpec? other) =>
        other?.Name == Name && other.Members.AsSpan().SequenceEqual(Members.AsSpan());

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}
