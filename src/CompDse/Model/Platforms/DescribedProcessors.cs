using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A host's cores and accelerators as they were described. The host's parameters start from these, so setting one twice
/// does not compound.
/// </summary>
/// <param name="Cores">The frequency of each core, fastest first.</param>
/// <param name="Kinds">The kind of each core, or "" for none. It is empty if no core has a kind.</param>
/// <param name="Accelerators">The accelerators, fastest first.</param>
internal sealed record DescribedProcessors(
    ImmutableArray<Frequency> Cores,
    ImmutableArray<string> Kinds,
    ImmutableArray<Accelerator> Accelerators
)
{
    public static DescribedProcessors None { get; } = new([], [], []);

    /// <summary>Replaces the cores of one kind, or for "" the cores without a kind.</summary>
    public DescribedProcessors WithCores(IEnumerable<Frequency> frequencies, string kind)
    {
        var others = Cores.Select((speed, core) => (Speed: speed, Kind: KindOf(core))).Where(core => core.Kind != kind);

        // Among equally fast cores, the kinds are in ordinal order.
        var cores = others
            .Concat(frequencies.Select(speed => (Speed: speed, Kind: kind)))
            .OrderByDescending(core => core.Speed.Hertz)
            .ThenBy(core => core.Kind, StringComparer.Ordinal)
            .ToList();
        var hasKinds = cores.Exists(core => core.Kind != "");
        return this with
        {
            Cores = [.. cores.Select(core => core.Speed)],
            Kinds = hasKinds ? [.. cores.Select(core => core.Kind)] : [],
        };
    }

    public DescribedProcessors With(Accelerator accelerator)
    {
        var fastestFirst = Accelerators.Add(accelerator).OrderByDescending(known => known.Frequency.Hertz);
        return this with { Accelerators = [.. fastestFirst] };
    }

    /// <summary>
    /// The kind of a core, or "" if it has none. Cores beyond the described ones are copies of the last.
    /// </summary>
    public string KindOf(int core) => Kinds.IsEmpty ? "" : Kinds[Math.Min(core, Kinds.Length - 1)];

    // An immutable array compares by reference, but two descriptions with the same processors are the same.
    public bool Equals(DescribedProcessors? other) =>
        other is not null
        && Cores.SequenceEqual(other.Cores)
        && Kinds.SequenceEqual(other.Kinds)
        && Accelerators.SequenceEqual(other.Accelerators);

    public override int GetHashCode() => HashCode.Combine(Cores.Length, Accelerators.Length);
}

/// <summary>A processor that runs only the work that tasks hand to its kind.</summary>
internal readonly record struct Accelerator(string Kind, Frequency Frequency);
