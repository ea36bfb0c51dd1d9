using System.Globalization;

namespace CompDse;

/// <summary>
/// The cores on which a process may run. A host's cores are numbered from 0, fastest first; only the first 64 can be
/// named.
/// </summary>
public readonly record struct CoreSet
{
    private CoreSet(ulong mask) => Mask = mask;

    /// <summary>Every core of the host, however many it has.</summary>
    public static CoreSet Any => default;

    /// <summary>One bit for each core, or 0 for all.</summary>
    internal ulong Mask { get; }

    internal IEnumerable<int> Numbers => Enumerable.Range(0, 64).Where(Has);

    /// <summary>These cores.</summary>
    public static CoreSet Of(params IEnumerable<int> cores) =>
        cores.ToList() is { Count: > 0 } numbers && numbers.TrueForAll(core => core is >= 0 and < 64)
            ? new(numbers.Aggregate(0UL, (mask, core) => mask | (1UL << core)))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                "an affinity names no core, or one that is not 0 to 63. Name at least one of those."
            );

    /// <summary>The set as the command line spells it: <c>any</c> or <c>0+2</c>.</summary>
    public override string ToString() => Mask == 0 ? "any" : string.Join('+', Numbers);

    internal static CoreSet Parse(string text) =>
        text == "any"
            ? Any
            : Of(
                text.Split('+')
                    .Select(core =>
                        int.TryParse(core, CultureInfo.InvariantCulture, out var number)
                            ? number
                            : throw new CompDseException(
                                ErrorCode.InvalidValue,
                                $"'{text}' is not a set of cores. Join their numbers with '+', as in 0+1, or write any."
                            )
                    )
            );

    private bool Has(int core) => (Mask & (1UL << core)) != 0;
}
