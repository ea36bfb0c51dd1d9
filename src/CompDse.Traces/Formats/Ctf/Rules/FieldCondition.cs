using System.Globalization;

namespace CompDse.Traces.Ctf;

/// <summary>
/// One member of a rule's <c>when</c>: a field, and the values of which it must have one. Numbers are compared as
/// numbers.
/// </summary>
internal sealed class FieldCondition(string placeholder, IEnumerable<string> values)
{
    private readonly Value[] _values = [.. values.Select(ParseValue)];

    /// <summary>The field's name, which may be followed by a format.</summary>
    public string Placeholder { get; } = placeholder;

    /// <summary>Whether a field of the stream's current event has one of the values.</summary>
    public bool HoldsFor(CtfStream stream, in Field field)
    {
        foreach (var value in _values)
        {
            if (HasValue(stream, field, value))
                return true;
        }

        return false;
    }

    /// <summary>Whether a field that is shown as this text has one of the values.</summary>
    public bool HoldsFor(string text) => Array.Exists(_values, value => value.Text == text);

    public override string ToString() => $"{Placeholder} = {string.Join(" or ", _values.Select(value => value.Text))}";

    private static bool HasValue(CtfStream stream, in Field field, Value value)
    {
        switch (field.Class)
        {
            case NumberClass { IsFloat: true } real:
                return value.Real is { } wanted && real.RoundToPrecision(wanted) == real.RealOf(field.Value);
            case NumberClass integer:
                return HasLabel(integer, field.Integer, value.Text) || HasInteger(integer, field.Integer, value);
            case BytesClass { Encoding: null }:
                return stream.Text(field).Equals(WithoutHexPrefix(value.Text), StringComparison.OrdinalIgnoreCase);
            default:
                return UnicodeForm.AreEquivalent(stream.Text(field), value.Text);
        }
    }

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
        var bits = type.Bits == NumberClass.VariableLength ? 64 : type.Bits;
        var modulus = Int128.One << bits;
        var fitsTheField = wanted >= -modulus / 2 && wanted < modulus;
        return fitsTheField && (actual == wanted || Int128.Abs(actual - wanted) == modulus);
    }

    private static string WithoutHexPrefix(string text) => text is ['0', 'x' or 'X', .. var digits] ? digits : text;

    private static Value ParseValue(string text) => new(text, ParseInteger(text.Trim()), ParseReal(text));

    // Unlike Numeral.TryReal, this takes "Infinity", which a floating-point field can hold.
    private static double? ParseReal(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real : null;

    private static Int128? ParseInteger(string text) =>
        text switch
        {
            ['-', '0', 'x' or 'X', .. var digits] => -ParseUnsigned(digits, NumberStyles.AllowHexSpecifier),
            ['0', 'x' or 'X', .. var digits] => ParseUnsigned(digits, NumberStyles.AllowHexSpecifier),
            ['0', 'b' or 'B', .. var digits] => ParseUnsigned(digits, NumberStyles.AllowBinarySpecifier),
            _ => ParseDecimalInteger(text),
        };

    private static Int128? ParseDecimalInteger(string text) =>
        Int128.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var integer) ? integer : null;

    private static Int128? ParseUnsigned(string digits, NumberStyles style) =>
        ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out var bits) ? bits : null;

    /// <summary>A value as the user wrote it, and as each kind of number that it can be.</summary>
    private sealed record Value(string Text, Int128? Integer, double? Real);
}
