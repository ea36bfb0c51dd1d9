using System.Globalization;

namespace CompDse;

/// <summary>Reads and writes one kind of quantity, held as a whole number of its smallest unit, without losing a digit.</summary>
internal sealed class UnitScale(string kind, string example, (string Symbol, long Factor)[] written, params (string Symbol, long Factor)[] alsoRead)
{
    private const long K = 1_000, M = K * K, G = M * K, T = G * K;

    public static readonly UnitScale Time =
        new("a time", "500us", [("ps", 1), ("ns", K), ("us", M), ("ms", G), ("s", T)], ("\u00b5s", M), ("\u03bcs", M));

    public static readonly UnitScale Frequency =
        new("a frequency", "2.5GHz", [("Hz", 1), ("kHz", K), ("MHz", M), ("GHz", G)], ("mhz", M), ("ghz", G), ("Mhz", M), ("Ghz", G));

    public static readonly UnitScale Size = new("a size", "4kB", [("B", 1), ("kB", K), ("MB", M), ("GB", G)], ("KB", K));

    public static readonly UnitScale Rate = new(
        "a data rate",
        "100Mbit/s or 23MB/s",
        [("bit/s", 1), ("kbit/s", K), ("Mbit/s", M), ("Gbit/s", G)],
        ("bps", 1), ("kbps", K), ("Mbps", M), ("Gbps", G), ("B/s", 8), ("kB/s", 8 * K), ("KB/s", 8 * K), ("MB/s", 8 * M), ("GB/s", 8 * G));

    public long Parse(string text, Location at = default)
    {
        if (Split(text) is var (number, factor))
            return Scale(number, factor, at);

        var units = string.Join(", ", written.Select(unit => unit.Symbol));
        throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' is not {kind}. Write a number and a unit ({units}), as in {example}.", at);
    }

    public bool TryParse(string text, out long value)
    {
        var parts = Split(text);
        var valid = parts is var (number, factor) && Fits(number, factor);
        value = valid ? Scale(parts!.Value.Number, parts.Value.Factor) : 0;
        return valid;
    }

    /// <summary><paramref name="number"/> units of <paramref name="factor"/> each, to the nearest smallest unit.</summary>
    public long Scale(decimal number, long factor, Location at = default) =>
        Fits(number, factor) ? (long)Math.Round(number * factor, MidpointRounding.AwayFromZero) : throw TooLarge(at);

    public string Format(long value, string separator = "")
    {
        var (symbol, factor) = UnitFor(value);
        return ((decimal)value / factor).ToString("0.############", CultureInfo.InvariantCulture) + separator + symbol;
    }

    /// <summary>The largest unit of which <paramref name="value"/> is at least one.</summary>
    public (string Symbol, long Factor) UnitFor(long value) =>
        value == 0 && this == Time ? ("s", T) : written.Last(unit => unit.Factor == 1 || unit.Factor <= Math.Abs((decimal)value));

    private static bool Fits(decimal number, long factor) => Math.Abs(number) < (decimal)long.MaxValue / factor;

    private CompDseException TooLarge(Location at = default) => new(
        this == Time ? ErrorCode.TimeOverflow : ErrorCode.InvalidValue,
        $"{kind} cannot exceed {Format(long.MaxValue, " ")}. Check the number and its unit.",
        at);

    private (decimal Number, long Factor)? Split(string text)
    {
        var trimmed = text.Trim();
        foreach (var (symbol, factor) in written.Concat(alsoRead))
        {
            if (trimmed.EndsWith(symbol, StringComparison.Ordinal)
                && decimal.TryParse(trimmed[..^symbol.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                return (number, factor);
            }
        }

        return null;
    }
}
