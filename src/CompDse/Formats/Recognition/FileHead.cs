using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The beginning of a file, unpacked and decoded. It is all that the recognition of a format looks at.
/// </summary>
internal sealed partial class FileHead
{
    /// <summary>The most bytes that a head has.</summary>
    public const int Length = 1 << 16;

    /// <summary>A table's header may have a hundred lines above it.</summary>
    private const int MostLines = 101;

    private const int LongestLine = 4000;

    private readonly byte[] _bytes;

    private FileHead(byte[] bytes, string path)
    {
        _bytes = bytes;
        Extension = Path.GetExtension(path).ToLowerInvariant();
        using var text = new StreamReader(new MemoryStream(bytes), Utf16WithoutMark(bytes) ?? Encoding.UTF8);
        Text = text.ReadToEnd();
    }

    public ReadOnlySpan<byte> Bytes => _bytes;

    public string Text { get; }

    /// <summary>
    /// The extension in lower case. It serves only for the few formats whose content has no signature.
    /// </summary>
    public string Extension { get; }

    /// <summary>Whether the file is packed with gzip, and unpacking failed within its beginning.</summary>
    public bool IsDamaged { get; private init; }

    public bool IsWholeFile => _bytes.Length < Length;

    /// <summary>
    /// Whether the text has a control character near its beginning. Zero bytes do not count, since exports with fields
    /// of a fixed width pad their text with them.
    /// </summary>
    public bool IsBinary => ControlCharacter().IsMatch(Text.AsSpan(0, Math.Min(Text.Length, LongestLine)));

    /// <summary>The first lines, each cut to a length at which no pattern is slow.</summary>
    public string[] Lines => field ??= SplitFirstLines();

    /// <summary>The name of the root element without its prefix, or an empty string if the file is not XML.</summary>
    public string XmlRoot => field ??= RootElement().Match(Text).Groups["name"].Value;

    public bool IsXml => XmlRoot != "";

    public JsonOutline Json => field ??= new(Text);

    public static FileHead Of(byte[] content, string path) => new(content[..Math.Min(content.Length, Length)], path);

    public static FileHead Read(string path)
    {
        using var file = Open(path);
        using var unpacked = Gzip.Unpacking(file);
        var bytes = new byte[Length];
        try
        {
            var length = (unpacked ?? file).ReadAtLeast(bytes, Length, throwOnEndOfStream: false);
            return new(bytes[..length], path);
        }
        catch (InvalidDataException)
        {
            return new([], path) { IsDamaged = true };
        }
    }

    /// <summary>Opens a file that will be read more than once.</summary>
    public static FileStream Open(string path)
    {
        InputFile.RequireSize(path, new FileInfo(path).Length, Limits.TraceFile);
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (file.CanSeek)
            return file;

        file.Dispose();
        throw new CompDseException(
            ErrorCode.FileAccess,
            "this is a pipe, which cannot be read twice. Save its content in a file, and name that.",
            new(path)
        );
    }

    /// <summary>
    /// The encoding of a file in UTF-16 without a byte-order mark, or null for any other file. Every text format begins
    /// with ASCII characters, which UTF-16 pads with zero bytes.
    /// </summary>
    public static Encoding? Utf16WithoutMark(ReadOnlySpan<byte> start) =>
        start switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    public bool HasAt(int offset, ReadOnlySpan<byte> signature) =>
        Bytes.Length >= offset && Bytes[offset..].StartsWith(signature);

    public bool StartsWith(ReadOnlySpan<byte> signature) => Bytes.StartsWith(signature);

    public bool Contains(string text) => Text.Contains(text, StringComparison.OrdinalIgnoreCase);

    public bool HasLine([StringSyntax(StringSyntaxAttribute.Regex)] string pattern) =>
        Array.Exists(Lines, line => Regex.IsMatch(line, pattern));

    public bool HasXmlRoot(params string[] names) => names.Contains(XmlRoot, StringComparer.OrdinalIgnoreCase);

    private string[] SplitFirstLines()
    {
        var lines = Text.ReplaceLineEndings("\n").Split('\n').Take(MostLines);
        return [.. lines.Select(line => line[..Math.Min(line.Length, LongestLine)])];
    }

    /// <summary>
    /// Matches a control character that text files do not have. White space, Ctrl-Z and Escape do occur in text.
    /// </summary>
    [GeneratedRegex(@"[\x01-\x08\x0e-\x19\x1c-\x1f]")]
    private static partial Regex ControlCharacter();

    /// <summary>
    /// Matches the first element after any XML declaration, comments and document type. A line of ftrace may begin with
    /// <c>&lt;idle&gt;-0</c>, which is no element.
    /// </summary>
    [GeneratedRegex(
        @"\A(?>\s+|<\?.*?\?>|<!--.*?-->|<!(?>[^>\[]|\[[^\]]*\])*>)*<(?:[\w.-]+:)?(?<name>[\w.-]+)(?=[\s/]|>(?!-[0-9])|\z)",
        RegexOptions.Singleline
    )]
    private static partial Regex RootElement();
}
