using System.Globalization;

namespace CompDse;

/// <summary>Writes the numbers of stored files.</summary>
internal static class NumberText
{
    /// <summary>The length of <see cref="long.MinValue"/> with its sign.</summary>
    private const int MaxLength = 20;

    /// <summary>
    /// Writes a number without making a string, which for millions of lines would cost more than all the rest.
    /// </summary>
    public static void WriteNumber(this TextWriter text, long number)
    {
        Span<char> digits = stackalloc char[MaxLength];
        number.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        text.Write(digits[..length]);
    }
}
