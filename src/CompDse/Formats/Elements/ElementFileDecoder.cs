using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace CompDse;

/// <summary>Turns the bytes of a JSON or XML file into text, in whichever encoding the file was saved.</summary>
internal static partial class ElementFileDecoder
{
    private const int WindowsWesternCodePage = 1252;

    /// <summary>The number of bytes at the start of a file that are searched for an XML declaration.</summary>
    private const int DeclarationBytes = 200;

    public static string Decode(byte[] bytes, string path)
    {
        var encoding = EncodingWithoutByteOrderMark(bytes, path);
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    /// <summary>The encoding that applies unless the file begins with a byte-order mark.</summary>
    private static Encoding EncodingWithoutByteOrderMark(byte[] bytes, string path)
    {
        // The first character is ASCII, so a zero in one of the first two bytes shows UTF-16 and its byte order.
        if (bytes is [0, not 0, ..])
            return Encoding.BigEndianUnicode;
        if (bytes is [not 0, 0, ..])
            return Encoding.Unicode;

        // Valid UTF-8 overrules the declaration. A file that was converted often keeps its old declaration, and text in
        // another encoding is hardly ever valid UTF-8.
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8;

        var declared = DeclaredEncodingName(bytes);
        if (declared == "" || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
            return CodePagesEncodingProvider.Instance.GetEncoding(WindowsWesternCodePage)!;

        // The provider of code pages lacks the encodings that are built into .NET.
        if (declared.ToLowerInvariant() is "iso-8859-1" or "latin1")
            return Encoding.Latin1;

        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(declared);
        if (encoding is null)
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"the encoding '{declared}' is unknown. Save the file as UTF-8.",
                new Location(path, 1)
            );
        }

        return encoding;
    }

    /// <summary>The encoding that the file's XML declaration names, or an empty string if it names none.</summary>
    private static string DeclaredEncodingName(byte[] bytes)
    {
        var start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, DeclarationBytes));
        return XmlDeclaration().Match(start).Groups["encoding"].Value;
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["'](?<encoding>[\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}
