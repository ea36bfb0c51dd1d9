using System.Globalization;

namespace CompDse.Traces.Ctf;

/// <summary>
/// One member of a rule's <c>when</c>: a field, and the values of which it must have one. Numbers are compared as
/// numbers.
/// </summary>
internal sealed class FieldCondition(string field, IEnumerable<string> values)
{
    private readonly Value[] _values =
    [
        .. values.Select(text => new Value(text, IntegerOf(text.Trim()), RealOf(text))),
    ];

    public string Field { get; } = field;

    /// <summary>Whether a field of the event has one of the values.</summary>
    public bool HoldsFor(CtfStream e, in Field found)
    {
        foreach (var value in _values)
        {
            var isEqual = found.Class switch
            {
                NumberClass { IsFloat: true } real => value.Real is { } wanted
                    && Rounded(wanted, real.Bits) == CtfStream.Real(found.Value, real.Bits),
                NumberClass integer => HasLabel(integer, found.Integer, value.Text)
                    || HasInteger(integer, found.Integer, value),
                BytesClass { Encoding: null } => e.Text(found)
                    .Equals(WithoutHexPrefix(value.Text), StringComparison.OrdinalIgnoreCase),
                _ => UnicodeForm.AreEquivalent(e.Text(found), value.Text),
            };
            if (isEqual)
                return true;
        }

        return false;
    }

    /// <summary>Whether a field that is shown as this text has one of the values.</summary>
    public bool HoldsFor(string text) => Array.Exists(_values, value => value.Text == text);

    public override string ToString() => $"{Field} = {string.Join(" or ", _values.Select(value => value.Text))}";

    private static bool HasLabel(NumberClass type, Int128 actual, string wanted)
    {
        foreach (var (label, range) in type.Labels)
        {
            if (range.Contains(actual) && UnicodeForm.AreEquivalent(label, wanted))
                return true;
        }

        return false;
    }

    private static bool HasInteger(NumberClass type, Int128 actual, Value value)
    {
        if (value.Integer is not { } wanted)
            return bool.TryParse(value.Text, out var isSet) && isSet == (actual != 0);

        // Tools print a signed -1 as 0xFFFFFFFF, and programs record -1 in unsigned fields. So the same bits are the
        // same value.
        var modulus = Int128.One << (type.Bits == 0 ? 64 : type.Bits);
        var fitsTheField = wanted >= -modulus / 2 && wanted < modulus;
        return fitsTheField && (actual == wanted || Int128.Abs(actual - wanted) == modulus);
    }

    private static double Rounded(double real, int bits) =>
        bits switch
        {
            16 => (double)(Half)real,
            32 => (float)real,
            _ => real,
        };

    private static string WithoutHexPrefix(string text) => text is ['0', 'x' or 'X', .. var digits] ? digits : text;

    private static double? RealOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real : null;

    private static Int128? IntegerOf(string text) =>
        text switch
        {
            ['-', '0', 'x' or 'X', .. var digits] => -Unsigned(digits, NumberStyles.AllowHexSpecifier),
            ['0', 'x' or 'X', .. var digits] => Unsigned(digits, NumberStyles.AllowHexSpecifier),
            ['0', 'b' or 'B', .. var digits] => Unsigned(digits, NumberStyles.AllowBinarySpecifier),
            _ => Int128.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var integer)
                ? integer
                : null,
        };

    private static Int128? Unsigned(string digits, NumberStyles style) =>
        ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out var bits) ? bits : null;

    /// <summary>A value as the user wrote it, and as each kind of number that it can be.</summary>
    private sealed record Value(string Text, Int128? Integer, double? Real);
}
