using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>How a name is written in a model: bare if it is plain, or else quoted with JSON's escapes.</summary>
internal static class Token
{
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
    /// Reads a name that starts at <paramref name="at"/>, and moves past it. A bare one ends at a blank or an equals
    /// sign.
    /// </summary>
    public static string Read(string line, ref int at, Location location)
    {
        var start = at;
        if (at == line.Length || line[at] != '"')
        {
            while (at < line.Length && line[at] is not (' ' or '\t' or '='))
                at++;
            return line[start..at];
        }

        var name = new StringBuilder();
        for (at++; at < line.Length && line[at] != '"'; at++)
            name.Append(line[at] == '\\' ? ReadEscape(line, ref at, location) : line[at]);
        return at++ < line.Length
            ? name.ToString()
            : throw new CompDseException(
                ErrorCode.ModelSyntax,
                "a quoted name has no closing quote. Add it.",
                location
            );
    }

    private static bool IsPlain(char c) =>
        c
            is (>= 'a' and <= 'z')
                or (>= 'A' and <= 'Z')
                or (>= '0' and <= '9')
                or '_'
                or '.'
                or ':'
                or '/'
                or '@'
                or '-'
                or '+'
                or ',';

    private static char ReadEscape(string line, ref int at, Location location)
    {
        if (++at < line.Length && line[at] is '"' or '\\')
            return line[at];

        var digits = at + 4 < line.Length && line[at] == 'u' ? line[(at + 1)..(at + 5)] : "";
        at += 4;
        return ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
            ? (char)code
            : throw new CompDseException(
                ErrorCode.ModelSyntax,
                @"a quoted name has an unknown escape. Use \"", \\ or \uXXXX.",
                location
            );
    }
}
