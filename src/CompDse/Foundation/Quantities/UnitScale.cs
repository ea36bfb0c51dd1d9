using System.Globalization;

namespace CompDse;

/// <summary>
/// Reads and writes one kind of quantity, held as a whole number of its smallest unit, without losing a digit. A
/// unit's factor is its size in the smallest unit.
/// </summary>
/// <param name="kind">The quantity's name in errors, such as "a time".</param>
/// <param name="example">A valid value that errors show.</param>
/// <param name="writtenUnits">The units that are both read and written, smallest first.</param>
/// <param name="otherUnits">The units and spellings that are only read.</param>
internal sealed class UnitScale(
    string kind,
    string example,
    (string Symbol, long Factor)[] writtenUnits,
    (string Symbol, long Factor)[] otherUnits
)
{
    private const long Kilo = 1_000;
    private const long Mega = 1_000_000;
    private const long Giga = 1_000_000_000;
    private const long Tera = 1_000_000_000_000;

    // U+00B5 is the micro sign, and U+03BC is the Greek letter mu.
    public static readonly UnitScale Time = new(
        kind: "a time",
        example: "500us",
        writtenUnits: [("ps", 1), ("ns", Kilo), ("us", Mega), ("ms", Giga), ("s", Tera)],
        otherUnits: [("\u00b5s", Mega), ("\u03bcs", Mega)]
    );

    public static readonly UnitScale Frequency = new(
        kind: "a frequency",
        example: "2.5GHz",
        writtenUnits: [("Hz", 1), ("kHz", Kilo), ("MHz", Mega), ("GHz", Giga)],
        otherUnits: [("mhz", Mega), ("ghz", Giga), ("Mhz", Mega), ("Ghz", Giga)]
    );

    public static readonly UnitScale Size = new(
        kind: "a size",
        example: "4kB",
        writtenUnits: [("B", 1), ("kB", Kilo), ("MB", Mega), ("GB", Giga)],
        otherUnits: [("KB", Kilo)]
    );

    public static readonly UnitScale Rate = new(
        kind: "a data rate",
        example: "100Mbit/s or 23MB/s",
        writtenUnits: [("bit/s", 1), ("kbit/s", Kilo), ("Mbit/s", Mega), ("Gbit/s", Giga)],
        otherUnits:
        [
            ("bps", 1),
            ("kbps", Kilo),
            ("Mbps", Mega),
            ("Gbps", Giga),
            ("B/s", 8),
            ("kB/s", 8 * Kilo),
            ("KB/s", 8 * Kilo),
            ("MB/s", 8 * Mega),
            ("GB/s", 8 * Giga),
        ]
    );

    /// <summary>All units, with the longest symbol first, so that <c>ms</c> is found before <c>s</c>.</summary>
    private readonly (string Symbol, long Factor)[] _unitsLongestFirst =
    [
        .. writtenUnits.Concat(otherUnits).OrderByDescending(unit => unit.Symbol.Length),
    ];

    /// <summary>Reads a number with its unit. Only zero needs no unit.</summary>
    public long Parse(string text, Location at = default) => Parse(text, defaultFactor: null, at);

    /// <summary>Reads a number that has <paramref name="usualUnit"/> unless it names another unit.</summary>
    public long Parse(string text, string usualUnit) => Parse(text, Split(usualUnit).Factor, location: default);

    public bool TryParse(string text, out long value)
    {
        var (digits, factor) = Split(text);
        var isValid = TryParseNumber(digits, factor, out var number) && Fits(number, factor ?? 1);
        value = isValid ? Scale(number, factor ?? 1) : 0;
        return isValid;
    }

    /// <summary>
    /// Returns the text before the unit, and the unit's factor. A text without a known unit comes back whole, with a
    /// null factor.
    /// </summary>
    public (string Digits, long? Factor) Split(string text)
    {
        var trimmed = text.Trim();
        foreach (var (symbol, factor) in _unitsLongestFirst)
        {
            if (trimmed.EndsWith(symbol, StringComparison.Ordinal))
                return (trimmed[..^symbol.Length].TrimEnd(), factor);
        }

        return (trimmed, null);
    }

    /// <summary>Multiplies a number by its unit's factor, and rounds to the nearest smallest unit.</summary>
    public long Scale(decimal number, long factor, Location at = default)
    {
        if (!Fits(number, factor))
            throw TooLargeError(at);

        return (long)Math.Round(number * factor, MidpointRounding.AwayFromZero);
    }

    /// <summary>Writes a value exactly, with <paramref name="separator"/> between the number and its unit.</summary>
    public string Format(long value, string separator = "")
    {
        var (symbol, factor) = UnitFor(value);
        var number = (decimal)value / factor;
        return number.ToString("0.############", CultureInfo.InvariantCulture) + separator + symbol;
    }

    /// <summary>
    /// The largest unit of which <paramref name="value"/> is at least one. A time of zero is in seconds.
    /// </summary>
    public (string Symbol, long Factor) UnitFor(long value)
    {
        if (value == 0 && this == Time)
            return ("s", Tera);

        return writtenUnits.Last(unit => unit.Factor == 1 || unit.Factor <= Math.Abs((decimal)value));
    }

    private static bool Fits(decimal number, long factor) => Math.Abs(number) < (decimal)long.MaxValue / factor;

    private long Parse(string text, long? defaultFactor, Location location)
    {
        var (digits, writtenFactor) = Split(text);
        var factor = writtenFactor ?? defaultFactor;
        if (TryParseNumber(digits, factor, out var number))
            return Scale(number, factor ?? 1, location);

        var hasUnit = factor is not null;
        var doubt = hasUnit ? Numeral.ExplainMarks(digits) : "";

        // If a valid number with a valid unit was refused, it is not a whole number of the smallest unit.
        var hasFraction = hasUnit && Numeral.TryNumber(digits, out _);
        var units = string.Join(", ", writtenUnits.Select(unit => unit.Symbol));
        var remedy = hasFraction
            ? $"Give a whole number of {writtenUnits[0].Symbol} in plain digits"
            : $"Write a number and a unit ({units}), as in {example}";
        throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' is not {kind}. {doubt}{remedy}.", location);
    }

    private bool TryParseNumber(string digits, long? unitFactor, out decimal number)
    {
        if (!Numeral.TryNumber(digits, out number))
            return false;
        if (unitFactor is not { } factor)
            return number == 0;

        // A number that is too large passes here, because Scale has a better error for it.
        if (!Fits(number, factor))
            return true;

        // A count of the smallest unit must be whole, and so must the bytes of a size. Other values are rounded.
        if (factor == 1)
            return Numeral.TryCount(digits, out _);
        if (this == Size)
            return Numeral.TryCount(number * factor, out _);
        return true;
    }

    private CompDseException TooLargeError(Location location)
    {
        var code = this == Time ? ErrorCode.TimeOverflow : ErrorCode.InvalidValue;
        var largest = Format(long.MaxValue, " ");
        return new(code, $"{kind} cannot exceed {largest}. Check the number and its unit.", location);
    }
}
