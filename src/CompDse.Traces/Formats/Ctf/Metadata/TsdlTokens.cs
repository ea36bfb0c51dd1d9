using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces.Ctf;

/// <summary>The tokens of TSDL, the C-like language of CTF 1.8 metadata, with one token of lookahead.</summary>
internal sealed partial class TsdlTokens
{
    private readonly string _text;
    private readonly string _path;
    private int _at;
    private int _line = 1;

    public TsdlTokens(string text, string path)
    {
        _text = text;
        _path = path;
        Take();
    }

    /// <summary>The coming token as it is written, or nothing at the end.</summary>
    public string Next { get; private set; } = "";

    public bool AtName => Next is [var first, ..] && (char.IsAsciiLetter(first) || first == '_');

    public bool AtNumber => Next is [(>= '0' and <= '9') or '-' or '+', ..];

    public Location Location => new(_path, _line);

    public string Take()
    {
        var taken = Next;
        SkipBlanks();
        var length = _at < _text.Length ? TokenLength(_text.AsSpan(_at)) : 0;
        Next = _text.Substring(_at, length);
        Advance(length);
        return taken;
    }

    public bool Accept(string token) => Next == token && Take() == token;

    public void Expect(string token)
    {
        if (!Accept(token))
            throw Unexpected($"'{token}'");
    }

    public string Name() => AtName ? Take() : throw Unexpected("a name");

    /// <summary>A name with dots, such as <c>packet.header</c>.</summary>
    public string DottedName()
    {
        var names = new List<string> { Name() };
        while (Accept("."))
            names.Add(Name());
        return string.Join('.', names);
    }

    public Int128 Number()
    {
        var negative = Accept("-");
        _ = negative || Accept("+");
        var digits = Next.TrimEnd('u', 'U', 'l', 'L');
        var value = 0UL;
        var valid = digits switch
        {
            ['0', 'x' or 'X', .. var hex] => ulong.TryParse(
                hex,
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out value
            ),
            ['0', _, ..] => TryOctal(digits, out value),
            _ => ulong.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value),
        };
        _ = valid ? Take() : throw Unexpected("a number of at most 64 bits");
        return negative ? -(Int128)value : value;
    }

    /// <summary>A number, a string or a name, as text.</summary>
    public string Value() =>
        AtNumber ? Number().ToString(CultureInfo.InvariantCulture)
        : Next is ['"' or '\'', ..]
            ? Escape()
                .Replace(Take()[1..^1], escape => escape.Value switch
                    {
                        @"\n" => "\n",
                        @"\t" => "\t",
                        var other => other[1..],
                    })
        : DottedName();

    public CompDseException Error(string cause) => MetadataFile.Error(cause, Location);

    public CompDseException Unexpected(string expected) =>
        Error(
            $"{expected} is expected, but there is {(Next == "" ? "the end of the file" : $"'{Next[..Math.Min(Next.Length, 40)]}'")}"
        );

    private static bool TryOctal(string digits, out ulong value)
    {
        value = digits.Aggregate(0UL, (number, digit) => (number * 8) + (ulong)(digit - '0'));

        // 64 bits are 21 octal digits and one more bit.
        var significant = digits.TrimStart('0');
        var fits = significant.Length <= 21 || significant is ['1', ..] and { Length: 22 };
        return fits && digits.All(digit => digit is >= '0' and <= '7');
    }

    private int TokenLength(ReadOnlySpan<char> rest)
    {
        var length = 1;
        if (rest[0] is '"' or '\'')
        {
            while (length < rest.Length && rest[length] != rest[0])
                length += rest[length] == '\\' ? 2 : 1;
            return length < rest.Length ? length + 1 : throw Error("a string has no closing quote");
        }

        while (IsWord(rest[0]) && length < rest.Length && IsWord(rest[length]))
            length++;
        return rest.StartsWith(":=") ? 2
            : rest.StartsWith("...") ? 3
            : length;

        static bool IsWord(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';
    }

    private void SkipBlanks()
    {
        while (_text.AsSpan(_at) is [var first, ..] rest)
        {
            if (char.IsWhiteSpace(first) || first == '\0')
                Advance(1);
            else if (rest.StartsWith("//"))
                Advance(rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length);
            else if (rest.StartsWith("/*"))
                Advance(rest[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : throw Error("a comment has no end"));
            else
                return;
        }
    }

    private void Advance(int length)
    {
        _line += _text.AsSpan(_at, length).Count('\n');
        _at += length;
    }

    [GeneratedRegex(@"\\.")]
    private static partial Regex Escape();
}
