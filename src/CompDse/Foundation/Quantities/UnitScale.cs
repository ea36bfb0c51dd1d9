using System.Globalization;

namespace CompDse;

/// <summary>
/// Reads and writes one kind of quantity, held as a whole number of its smallest unit, without losing a digit.
/// </summary>
internal sealed class UnitScale(
    string kind,
    string example,
    (string Symbol, long Factor)[] written,
    params (string Symbol, long Factor)[] alsoRead
)
{
    private const long K = 1_000,
        M = K * K,
        G = M * K,
        T = G * K;

    public static readonly UnitScale Time = new(
        "a time",
        "500us",
        [("ps", 1), ("ns", K), ("us", M), ("ms", G), ("s", T)],
        ("\u00b5s", M),
        ("\u03bcs", M)
    );

    public static readonly UnitScale Frequency = new(
        "a frequency",
        "2.5GHz",
        [("Hz", 1), ("kHz", K), ("MHz", M), ("GHz", G)],
        ("mhz", M),
        ("ghz", G),
        ("Mhz", M),
        ("Ghz", G)
    );

    public static readonly UnitScale Size = new(
        "a size",
        "4kB",
        [("B", 1), ("kB", K), ("MB", M), ("GB", G)],
        ("KB", K)
    );

    public static readonly UnitScale Rate = new(
        "a data rate",
        "100Mbit/s or 23MB/s",
        [("bit/s", 1), ("kbit/s", K), ("Mbit/s", M), ("Gbit/s", G)],
        ("bps", 1),
        ("kbps", K),
        ("Mbps", M),
        ("Gbps", G),
        ("B/s", 8),
        ("kB/s", 8 * K),
        ("KB/s", 8 * K),
        ("MB/s", 8 * M),
        ("GB/s", 8 * G)
    );

    /// <summary>In this order, <c>ms</c> is found before <c>s</c>.</summary>
    private readonly (string Symbol, long Factor)[] _longestFirst =
    [
        .. written.Concat(alsoRead).OrderByDescending(unit => unit.Symbol.Length),
    ];

    /// <summary>Reads a number with its unit. Only zero needs no unit.</summary>
    public long Parse(string text, Location at = default) => Parse(text, usualFactor: null, at);

    /// <summary>Reads a number that has <paramref name="usualUnit"/> unless it names another.</summary>
    public long Parse(string text, string usualUnit) => Parse(text, Split(usualUnit).Factor, default);

    public bool TryParse(string text, out long value)
    {
        var (digits, factor) = Split(text);
        var valid = TryNumber(digits, factor, out var number) && Fits(number, factor ?? 1);
        value = valid ? Scale(number, factor ?? 1) : 0;
        return valid;
    }

    /// <summary>
    /// The text before the unit, and the unit's factor. A text without a known unit comes back whole.
    /// </summary>
    public (string Digits, long? Factor) Split(string text)
    {
        var trimmed = text.Trim();
        foreach (var (symbol, factor) in _longestFirst)
        {
            if (trimmed.EndsWith(symbol, StringComparison.Ordinal))
                return (trimmed[..^symbol.Length].TrimEnd(), factor);
        }

        return (trimmed, null);
    }

    /// <summary>
    /// <paramref name="number"/> units of <paramref name="factor"/> each, to the nearest smallest unit.
    /// </summary>
    public long Scale(decimal number, long factor, Location at = default) =>
        Fits(number, factor) ? (long)Math.Round(number * factor, MidpointRounding.AwayFromZero) : throw TooLarge(at);

    public string Format(long value, string separator = "")
    {
        var (symbol, factor) = UnitFor(value);
        return ((decimal)value / factor).ToString("0.############", CultureInfo.InvariantCulture) + separator + symbol;
    }

    /// <summary>The largest unit of which <paramref name="value"/> is at least one.</summary>
    public (string Symbol, long Factor) UnitFor(long value) =>
        value == 0 && this == Time
            ? ("s", T)
            : written.Last(unit => unit.Factor == 1 || unit.Factor <= Math.Abs((decimal)value));

    private static bool Fits(decimal number, long factor) => Math.Abs(number) < (decimal)long.MaxValue / factor;

    private CompDseException TooLarge(Location at = default) =>
        new(
            this == Time ? ErrorCode.TimeOverflow : ErrorCode.InvalidValue,
            $"{kind} cannot exceed {Format(long.MaxValue, " ")}. Check the number and its unit.",
            at
        );

    private long Parse(string text, long? usualFactor, Location at)
    {
        var (digits, ownFactor) = Split(text);
        var factor = ownFactor ?? usualFactor;
        if (TryNumber(digits, factor, out var number))
            return Scale(number, factor ?? 1, at);

        var units = string.Join(", ", written.Select(unit => unit.Symbol));
        var doubt = factor is null ? "" : Numeral.Doubt(digits);
        var hasFraction = factor is not null && Numeral.TryNumber(digits, out _);
        var remedy = hasFraction
            ? $"Give a whole number of {written[0].Symbol} in plain digits"
            : $"Write a number and a unit ({units}), as in {example}";
        throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' is not {kind}. {doubt}{remedy}.", at);
    }

    // The smallest unit is counted, and so are the bytes of a size in any unit. Other quantities are rounded.
    private bool TryNumber(string digits, long? factor, out decimal number)
    {
        if (!Numeral.TryNumber(digits, out number))
            return false;
        if (factor is not { } known)
            return number == 0;

        // A number that is too large has an error of its own.
        if (!Fits(number, known))
            return true;
        return known == 1 ? Numeral.TryCount(digits, out _) : this != Size || Numeral.TryCount(number * known, out _);
    }
}
