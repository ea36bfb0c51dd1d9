using System.Globalization;

namespace CompDse;

internal static class NumberText
{
    /// <summary>Makes no string of the number, which for millions of lines would cost more than all the rest.</summary>
    public static void WriteNumber(this TextWriter text, long number)
    {
        Span<char> digits = stackalloc char[20];
        number.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        text.Write(digits[..length]);
    }
}
