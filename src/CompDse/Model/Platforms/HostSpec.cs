using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>The values behind a <see cref="Host"/>.</summary>
internal sealed record HostSpec(string Name)
{
    /// <summary>The frequency of each core, fastest first, which is the order in which cores are handed out.</summary>
    public ImmutableArray<Frequency> Cores { get; private init; } = [];

    public DescribedProcessors Described { get; private init; } = DescribedProcessors.None;

    public ImmutableArray<Accelerator> Accelerators => Described.Accelerators;

    /// <summary>The number of cores and accelerators, which are numbered in that order.</summary>
    public int ProcessorCount => Cores.Length + Accelerators.Length;

    public bool HasKinds => !Described.Kinds.IsEmpty || !Accelerators.IsEmpty;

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

    /// <summary>Replaces the cores of one kind, or for "" the cores without a kind.</summary>
    public HostSpec WithCores(IEnumerable<Frequency> frequencies, string kind = "") =>
        With(Described.WithCores(frequencies, kind));

    /// <summary>Gives the host these processors, at their described number and frequencies.</summary>
    public HostSpec With(DescribedProcessors processors)
    {
        var described = this with { Described = processors };
        return described.WithCoresAt(Limits.CheckedCores(processors.Cores.Length, Name), new Ratio(1));
    }

    public HostSpec WithAccelerator(Accelerator accelerator)
    {
        if (accelerator.Frequency.Hertz <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an accelerator of host '{Name}' cannot run at {accelerator.Frequency}. Give it at least 1 Hz."
            );
        }

        return (this with { Described = Described.With(accelerator) }).CheckedProcessorCount();
    }

    /// <summary>The kind of a core or an accelerator, or "" for a core that has none.</summary>
    public string KindOf(int processor) =>
        processor < Cores.Length ? Described.KindOf(processor) : Accelerators[processor - Cores.Length].Kind;

    public Frequency FrequencyOf(int processor) =>
        processor < Cores.Length ? Cores[processor] : Accelerators[processor - Cores.Length].Frequency;

    /// <summary>
    /// Applies a clock to the first <paramref name="count"/> described cores. Further cores are copies of the slowest.
    /// </summary>
    public HostSpec WithCoresAt(int count, Clock clock)
    {
        var cores = new Frequency[count];
        for (var core = 0; core < count; core++)
            cores[core] = core < Described.Cores.Length ? clock.ApplyTo(Described.Cores[core]) : cores[core - 1];

        var slowest = cores[^1];
        if (slowest.Hertz <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a core of host '{Name}' cannot run at {slowest}. Give it at least 1 Hz."
            );
        }

        var changed = this with { Cores = ImmutableCollectionsMarshal.AsImmutableArray(cores), Clock = clock };
        return changed.CheckedProcessorCount();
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

    /// <summary>
    /// Lists the cores and accelerators by frequency and kind, as in <c>2 x 3 GHz + 4 x 1 GHz A53</c>.
    /// </summary>
    public string DescribeCores()
    {
        var counts = Enumerable
            .Range(0, ProcessorCount)
            .CountBy(processor => $"{FrequencyOf(processor)} {KindOf(processor)}".TrimEnd());
        return string.Join(" + ", counts.Select(group => $"{group.Value} x {group.Key}"));
    }

    private HostSpec CheckedProcessorCount()
    {
        if (HasKinds && ProcessorCount > Limits.ProcessorsWithKinds)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"host '{Name}' has {ProcessorCount} cores and accelerators. "
                    + $"A host on which they have kinds can have {Limits.ProcessorsWithKinds}, so give it fewer."
            );
        }

        return this;
    }
}
