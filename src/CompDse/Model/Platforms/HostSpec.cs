using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// The values behind a <see cref="Host"/>. The cores are ordered fastest first, which is the order in which they are
/// handed out.
/// </summary>
internal sealed record HostSpec(string Name)
{
    public ImmutableArray<Frequency> Cores { get; private init; } = [];

    /// <summary>
    /// The cores as they were described. The parameters start from these, so setting one twice does not compound.
    /// </summary>
    public ImmutableArray<Frequency> DescribedCores { get; private init; } = [];

    public Clock Clock { get; private init; } = new Ratio(1);

    public Scheduler Scheduler { get; init; } = Scheduler.Fifo;

    public Duration LocalDelay { get; private init; }

    public Duration ContextSwitch { get; private init; }

    public ImmutableArray<string> Addresses { get; init; } = [];

    /// <summary>
    /// Set by the platform that holds the host, and kept by every change: which description was added.
    /// </summary>
    public object? Addition { get; init; }

    public HostSpec WithCores(IEnumerable<Frequency> frequencies)
    {
        ImmutableArray<Frequency> cores = [.. frequencies.OrderByDescending(frequency => frequency.Hertz)];
        return (this with { DescribedCores = cores }).Tuned(Limits.CheckedCores(cores.Length, Name), new Ratio(1));
    }

    public HostSpec Tuned(int count, Clock clock)
    {
        var cores = new Frequency[count];
        for (var core = 0; core < count; core++)
            cores[core] = core < DescribedCores.Length ? clock.ApplyTo(DescribedCores[core]) : cores[core - 1];
        return cores[^1].Hertz > 0
            ? this with
            {
                Cores = ImmutableCollectionsMarshal.AsImmutableArray(cores),
                Clock = clock,
            }
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a core of host '{Name}' cannot run at {cores[^1]}. Give it at least 1 Hz."
            );
    }

    public HostSpec WithLocalDelay(Duration delay) =>
        this with
        {
            LocalDelay = delay.NotNegative($"the local delay of host '{Name}'"),
        };

    public HostSpec WithContextSwitch(Duration time) =>
        this with
        {
            ContextSwitch = time.NotNegative($"a context switch of host '{Name}'"),
        };

    public string DescribeCores() =>
        string.Join(" + ", Cores.CountBy(core => core).Select(group => $"{group.Value} x {group.Key}"));
}
