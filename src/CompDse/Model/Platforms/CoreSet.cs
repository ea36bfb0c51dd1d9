using System.Globalization;

namespace CompDse;

/// <summary>
/// The cores on which a process may run. A host's cores are numbered from 0, fastest first; only the first 64 can be
/// named.
/// </summary>
public readonly record struct CoreSet
{
    private const int MaskBits = 64;

    private CoreSet(ulong mask) => Mask = mask;

    /// <summary>Every core of the host, however many it has.</summary>
    public static CoreSet Any => default;

    /// <summary>One bit for each core in the set. A mask of 0 stands for <see cref="Any"/>.</summary>
    internal ulong Mask { get; }

    /// <summary>The numbers of the cores in the set, in ascending order. <see cref="Any"/> lists none.</summary>
    internal IEnumerable<int> Numbers => Enumerable.Range(0, MaskBits).Where(Contains);

    /// <summary>Returns the set of the cores with these numbers.</summary>
    public static CoreSet Of(params IEnumerable<int> cores)
    {
        var numbers = cores.ToList();
        if (numbers.Count == 0 || numbers.Exists(core => core is < 0 or >= MaskBits))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "an affinity names no core, or one that is not 0 to 63. Name at least one of those."
            );
        }

        var mask = 0UL;
        foreach (var core in numbers)
            mask |= 1UL << core;
        return new CoreSet(mask);
    }

    /// <summary>Returns the set as the command line spells it: <c>any</c> or <c>0+2</c>.</summary>
    public override string ToString() => Mask == 0 ? "any" : string.Join('+', Numbers);

    internal static CoreSet OfMask(ulong mask) => new(mask);

    /// <summary>Reads what <see cref="ToString"/> gives.</summary>
    internal static CoreSet Parse(string text)
    {
        if (text == "any")
            return Any;

        var numbers = new List<int>();
        foreach (var part in text.Split('+'))
        {
            if (!int.TryParse(part, CultureInfo.InvariantCulture, out var number))
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"'{text}' is not a set of cores. Join their numbers with '+', as in 0+1, or write any."
                );
            }

            numbers.Add(number);
        }

        return Of(numbers);
    }

    private bool Contains(int core) => (Mask & (1UL << core)) != 0;
}
