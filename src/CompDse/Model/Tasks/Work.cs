using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// The cycles that a job needs for one computation: a constant, a traced value for each job, or a draw from a
/// distribution. They may differ by the kind of core.
/// </summary>
public sealed class Work
{
    private static readonly ImmutableSortedDictionary<string, Sampler> NoKinds = ImmutableSortedDictionary.Create<
        string,
        Sampler
    >(StringComparer.Ordinal);

    internal Work(Sampler? onAnyCore, ImmutableSortedDictionary<string, Sampler>? byKind = null)
    {
        OnAnyCore = onAnyCore;
        ByKind = byKind ?? NoKinds;
        IsRandom = Samplers.Any(sampler => sampler.IsRandom);
    }

    /// <summary>
    /// The cycles on a core whose kind is not in <see cref="ByKind"/>, or null if it cannot do the work.
    /// </summary>
    internal Sampler? OnAnyCore { get; }

    internal ImmutableSortedDictionary<string, Sampler> ByKind { get; }

    internal bool IsRandom { get; }

    internal IEnumerable<Sampler> Samplers => OnAnyCore is null ? ByKind.Values : ByKind.Values.Prepend(OnAnyCore);

    /// <summary>Converts a number of cycles to <see cref="Constant"/> work.</summary>
    public static implicit operator Work(long cycles) => Constant(cycles);

    /// <summary>The same cycles for every job.</summary>
    public static Work Constant(long cycles) => new(Sampler.Constant(cycles));

    /// <summary>
    /// Cycles that are equally likely to be any number from <paramref name="least"/> to <paramref name="most"/>.
    /// </summary>
    public static Work Uniform(long least, long most) => new(Sampler.Uniform(least, most));

    /// <summary>
    /// Cycles from a normal distribution that is truncated to the range from <paramref name="least"/> to
    /// <paramref name="most"/>. Work without a most has no worst case, and so gives no bounds.
    /// </summary>
    public static Work Normal(long mean, long deviation, long least = 0, long? most = null) =>
        new(Sampler.Normal(mean, deviation, least, most));

    /// <summary>Cycles from an exponential distribution. They have no worst case, and so give no bounds.</summary>
    public static Work Exponential(long mean) => new(Sampler.Exponential(mean));

    /// <summary>
    /// Measured cycles, of which each job draws one at random. Bounds assume that none is missing above the largest.
    /// </summary>
    public static Work Sampled(params IEnumerable<long> cycles) => new(Sampler.Samples(cycles));

    /// <summary>
    /// Measured cycles, which the jobs take in order. After the last, they begin again with the first.
    /// </summary>
    public static Work Traced(params IEnumerable<long> cycles) => new(Sampler.Sequence(cycles));

    /// <summary>Work that only cores of one kind can do. <see cref="On"/> adds further kinds.</summary>
    public static Work OnlyOn(string kind, Work cycles) => new Work(onAnyCore: null).On(kind, cycles);

    /// <summary>Returns this work with other cycles on the cores of one kind.</summary>
    public Work On(string kind, Work cycles)
    {
        if (!cycles.ByKind.IsEmpty)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the work on '{kind}' names kinds of its own. Call On once for each kind, on the outer work."
            );
        }

        return new(OnAnyCore, ByKind.SetItem(Names.Checked(kind, "kind of core"), cycles.OnAnyCore!));
    }

    /// <summary>The cycles and their distributions, as in <c>uniform(100,200), 80 on A57</c>.</summary>
    public override string ToString()
    {
        var parts = ByKind.Select(entry => $"{entry.Value} on {entry.Key}");
        return string.Join(", ", OnAnyCore is null ? parts : parts.Prepend($"{OnAnyCore}"));
    }

    /// <summary>The cycles on a kind of core, or null if it cannot do the work. A core without a kind has "".</summary>
    internal Sampler? SamplerOn(string kind) => ByKind.TryGetValue(kind, out var sampler) ? sampler : OnAnyCore;
}
