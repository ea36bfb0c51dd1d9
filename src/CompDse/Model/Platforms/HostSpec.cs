using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>The values behind a <see cref="Host"/>.</summary>
internal sealed record HostSpec(string Name)
{
    /// <summary>The frequency of each core, fastest first, which is the order in which cores are handed out.</summary>
    public ImmutableArray<Frequency> Cores { get; private init; } = [];

    /// <summary>
    /// The cores as they were described. The parameters start from these, so setting one twice does not compound.
    /// </summary>
    public ImmutableArray<Frequency> DescribedCores { get; private init; } = [];

    public Clock Clock { get; private init; } = new Ratio(1);

    public Scheduler Scheduler { get; init; } = Scheduler.Fifo;

    public Duration LocalDelay { get; private init; }

    public Duration ContextSwitch { get; private init; }

    /// <summary>The network addresses that the host had when it was traced.</summary>
    public ImmutableArray<string> Addresses { get; init; } = [];

    /// <summary>
    /// The object that was passed to <c>Platform.Add</c>. The platform sets it, and every change keeps it.
    /// </summary>
    public object? AddedAs { get; init; }

    public HostSpec WithCores(IEnumerable<Frequency> frequencies)
    {
        ImmutableArray<Frequency> cores = [.. frequencies.OrderByDescending(frequency => frequency.Hertz)];
        var described = this with { DescribedCores = cores };
        return described.WithCoresAt(Limits.CheckedCores(cores.Length, Name), new Ratio(1));
    }

    /// <summary>
    /// Applies a clock to the first <paramref name="count"/> described cores. Further cores are copies of the slowest.
    /// </summary>
    public HostSpec WithCoresAt(int count, Clock clock)
    {
        var cores = new Frequency[count];
        for (var core = 0; core < count; core++)
            cores[core] = core < DescribedCores.Length ? clock.ApplyTo(DescribedCores[core]) : cores[core - 1];

        var slowest = cores[^1];
        if (slowest.Hertz <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a core of host '{Name}' cannot run at {slowest}. Give it at least 1 Hz."
            );
        }

        return this with
        {
            Cores = ImmutableCollectionsMarshal.AsImmutableArray(cores),
            Clock = clock,
        };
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

    /// <summary>Lists the cores by frequency, as in <c>2 x 3 GHz + 4 x 1 GHz</c>.</summary>
    public string DescribeCores()
    {
        var countsByFrequency = Cores.CountBy(frequency => frequency);
        return string.Join(" + ", countsByFrequency.Select(group => $"{group.Value} x {group.Key}"));
    }
}
