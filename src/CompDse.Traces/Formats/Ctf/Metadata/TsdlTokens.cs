using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces.Ctf;

/// <summary>The tokens of TSDL, the C-like language of CTF 1.8 metadata, with one token of lookahead.</summary>
internal sealed partial class TsdlTokens
{
    private const int LongestTokenShown = 40;

    private readonly string _text;
    private readonly string _path;
    private int _position;
    private int _line = 1;

    public TsdlTokens(string text, string path)
    {
        _text = text;
        _path = path;
        Take();
    }

    /// <summary>The coming token as it is written. It is empty at the end of the text.</summary>
    public string Next { get; private set; } = "";

    public bool IsAtEnd => Next == "";

    public bool IsAtName => !IsAtEnd && (char.IsAsciiLetter(Next[0]) || Next[0] == '_');

    public bool IsAtNumber => !IsAtEnd && (char.IsAsciiDigit(Next[0]) || Next[0] is '-' or '+');

    public Location Location => new(_path, _line);

    private ReadOnlySpan<char> Rest => _text.AsSpan(_position);

    /// <summary>Gives the coming token, and moves past it.</summary>
    public string Take()
    {
        var taken = Next;
        SkipBlanksAndComments();
        var length = MeasureToken();
        Next = _text.Substring(_position, length);
        Advance(length);
        return taken;
    }

    /// <summary>Moves past the coming token if it is this token.</summary>
    public bool Accept(string token)
    {
        if (Next != token)
            return false;

        Take();
        return true;
    }

    /// <summary>Moves past the coming token, which must be this token.</summary>
    public void Expect(string token)
    {
        if (!Accept(token))
            throw Unexpected($"'{token}'");
    }

    public string ReadName()
    {
        if (!IsAtName)
            throw Unexpected("a name");

        return Take();
    }

    public string? ReadOptionalName() => IsAtName ? Take() : null;

    /// <summary>Reads a name with dots, such as <c>packet.header</c>.</summary>
    public string ReadDottedName()
    {
        var names = new List<string> { ReadName() };
        while (Accept("."))
            names.Add(ReadName());
        return string.Join('.', names);
    }

    /// <summary>Reads an integer as C writes it: decimal, hexadecimal or octal, with a sign and a suffix.</summary>
    public Int128 ReadNumber()
    {
        var isNegative = Accept("-");
        if (!isNegative)
            Accept("+");

        var digits = Next.TrimEnd('u', 'U', 'l', 'L');
        if (!TryParseUnsigned(digits, out var value))
            throw Unexpected("a number of at most 64 bits");

        Take();
        return isNegative ? -(Int128)value : value;
    }

    /// <summary>Reads a number, a string or a name, as text.</summary>
    public string ReadValue()
    {
        if (IsAtNumber)
            return ReadNumber().ToString(CultureInfo.InvariantCulture);
        if (IsAtEnd || !IsQuote(Next[0]))
            return ReadDottedName();

        var withoutQuotes = Take()[1..^1];
        return EscapeSequence().Replace(withoutQuotes, Unescape);
    }

    public CompDseException Error(string cause) => MetadataFile.Error(cause, Location);

    public CompDseException Unexpected(string expected)
    {
        var shownLength = Math.Min(Next.Length, LongestTokenShown);
        var found = IsAtEnd ? "the end of the file" : $"'{Next[..shownLength]}'";
        return Error($"{expected} is expected, but there is {found}");
    }

    private static bool IsQuote(char character) => character is '"' or '\'';

    private static bool IsInWord(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';

    private static string Unescape(Match escape) =>
        escape.Value switch
        {
            @"\n" => "\n",
            @"\t" => "\t",
            _ => escape.Value[1..],
        };

    private static bool TryParseUnsigned(string digits, out ulong value)
    {
        if (digits is ['0', 'x' or 'X', .. var hexDigits])
            return ulong.TryParse(hexDigits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value);
        if (digits.Length > 1 && digits[0] == '0')
            return TryParseOctal(digits, out value);

        return ulong.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value);
    }

    private static bool TryParseOctal(string digits, out ulong value)
    {
        value = 0;
        foreach (var digit in digits)
        {
            var wouldOverflow = value > ulong.MaxValue / 8;
            if (digit is < '0' or > '7' || wouldOverflow)
                return false;

            value = (value * 8) + (ulong)(digit - '0');
        }

        return true;
    }

    /// <summary>Gives the length of the token that begins at the position.</summary>
    private int MeasureToken()
    {
        var rest = Rest;
        if (rest.IsEmpty)
            return 0;
        if (IsQuote(rest[0]))
            return MeasureString(rest);
        if (rest.StartsWith(":="))
            return ":=".Length;
        if (rest.StartsWith("..."))
            return "...".Length;
        if (!IsInWord(rest[0]))
            return 1;

        var length = 1;
        while (length < rest.Length && IsInWord(rest[length]))
            length++;
        return length;
    }

    private int MeasureString(ReadOnlySpan<char> rest)
    {
        var quote = rest[0];
        var index = 1;
        while (index < rest.Length)
        {
            if (rest[index] == quote)
                return index + 1;

            // A backslash escapes the character after it.
            index += rest[index] == '\\' ? 2 : 1;
        }

        throw Error("a string has no closing quote");
    }

    private void SkipBlanksAndComments()
    {
        while (!Rest.IsEmpty)
        {
            if (char.IsWhiteSpace(Rest[0]) || Rest[0] == '\0')
                Advance(1);
            else if (Rest.StartsWith("//"))
                SkipLineComment();
            else if (Rest.StartsWith("/*"))
                SkipBlockComment();
            else
                return;
        }
    }

    private void SkipLineComment()
    {
        var lineEnd = Rest.IndexOf('\n');
        Advance(lineEnd < 0 ? Rest.Length : lineEnd);
    }

    private void SkipBlockComment()
    {
        Advance("/*".Length);
        var commentEnd = Rest.IndexOf("*/");
        if (commentEnd < 0)
            throw Error("a comment has no end");

        Advance(commentEnd + "*/".Length);
    }

    private void Advance(int length)
    {
        _line += Rest[..length].Count('\n');
        _position += length;
    }

    [GeneratedRegex(@"\\.")]
    private static partial Regex EscapeSequence();
}
