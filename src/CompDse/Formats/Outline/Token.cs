using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>How a name is written in a model: bare if it is plain, or else quoted with JSON's escapes.</summary>
internal static class Token
{
    private const string PlainPunctuation = "_.:/@-+,";
    private const int DigitsInAnEscape = 4;

    public static string Quote(string name)
    {
        if (name.Length > 0 && name.All(IsPlain))
            return name;

        var text = new StringBuilder("\"");
        foreach (var c in name)
        {
            if (c is '"' or '\\')
                text.Append('\\').Append(c);
            else if (char.IsControl(c) || char.IsSurrogate(c) || c is '\u2028' or '\u2029')
                text.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                text.Append(c);
        }

        return text.Append('"').ToString();
    }

    /// <summary>
    /// Reads the name that starts at <paramref name="position"/>, and moves the position past it. A bare name ends at a
    /// blank or an equals sign.
    /// </summary>
    public static string Read(string line, ref int position, Location location)
    {
        var isQuoted = position < line.Length && line[position] == '"';
        return isQuoted ? ReadQuoted(line, ref position, location) : ReadBare(line, ref position);
    }

    private static bool IsPlain(char c) =>
        c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') || PlainPunctuation.Contains(c);

    private static string ReadBare(string line, ref int position)
    {
        var start = position;
        while (position < line.Length && line[position] is not (' ' or '\t' or '='))
            position++;
        return line[start..position];
    }

    private static string ReadQuoted(string line, ref int position, Location location)
    {
        // Skip the opening quote.
        position++;

        var name = new StringBuilder();
        while (position < line.Length)
        {
            var next = line[position];
            position++;
            if (next == '"')
                return name.ToString();

            name.Append(next == '\\' ? ReadEscape(line, ref position, location) : next);
        }

        throw new CompDseException(ErrorCode.ModelSyntax, "a quoted name has no closing quote. Add it.", location);
    }

    /// <summary>Reads what follows a backslash, and moves the position past it.</summary>
    private static char ReadEscape(string line, ref int position, Location location)
    {
        if (position < line.Length && line[position] is '"' or '\\')
        {
            var escaped = line[position];
            position++;
            return escaped;
        }

        var isUnicodeEscape = position + DigitsInAnEscape < line.Length && line[position] == 'u';
        var digits = isUnicodeEscape ? line.Substring(position + 1, DigitsInAnEscape) : "";
        if (!ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                @"a quoted name has an unknown escape. Use \"", \\ or \uXXXX.",
                location
            );
        }

        position += 1 + DigitsInAnEscape;
        return (char)code;
    }
}
