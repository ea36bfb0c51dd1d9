using System.Text;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The one place where a network's file is opened. It unpacks gzip, finds the encoding, and tells JSON from XML by the
/// content.
/// </summary>
internal static partial class ElementFile
{
    public const int DeepestNesting = 2 * Limits.NestedNetworks;

    public static Element Read(string path) =>
        Parse(ReadText(path, Limits.NetworkFile, "a topology or traffic", OwnFormats.Gensim).Text, path);

    public static Element Parse(string text, string path)
    {
        if (text.AsSpan().TrimStart() is ['<', ..])
            return XmlElements.Read(Counted(text, Limits.ElementsInAFile, path), path);
        if (JsonOutline.IsIn(text))
            return JsonElements.Read(Counted(text, Limits.ElementsInAFile, path), path);

        throw new CompDseException(
            ErrorCode.NetworkFile,
            "this file is neither a JSON object nor XML. Name a topology or traffic.",
            new(path, 1)
        );
    }

    /// <summary>Elements take fifty times the memory of their text, so they are counted before they are made.</summary>
    public static string Counted(string text, int most, string path) =>
        (
            text.AsSpan().TrimStart() is ['<', ..]
                ? text.AsSpan().Count('<') - text.AsSpan().Count("</")
                : text.AsSpan().Count('{')
        ) <= most
            ? text
            : throw new CompDseException(
                ErrorCode.InputLimit,
                $"this file has more than {most} elements. Split it.",
                new(path)
            );

    /// <summary>
    /// Reads a file for a reader that judges the content itself. Only the formats that no command reads are refused.
    /// </summary>
    public static string ReadText(string path, long largest = Limits.NetworkFile)
    {
        const string Needed = "a file";
        var bytes = ReadBytes(path, largest, Needed);
        return FileFormats.Of(FileHead.Of(bytes, path)) is { IsRead: false } foreign
            ? throw FileFormats.Refusal(path, foreign, Needed)
            : Decode(bytes, path);
    }

    /// <summary>
    /// Reads a file that must have one of the accepted formats, which <paramref name="needed"/> names for a message.
    /// </summary>
    public static (string Text, FileFormat Format) ReadText(
        string path,
        long largest,
        string needed,
        params FileFormat[] accepted
    )
    {
        var bytes = ReadBytes(path, largest, needed);
        var format = FileFormats.Of(FileHead.Of(bytes, path));
        return format is not null && accepted.Contains(format)
            ? (Decode(bytes, path), format)
            : throw FileFormats.Refusal(path, format, needed);
    }

    /// <summary>
    /// The files have no room for a mark of ours, so the folder's list of written files tells which may be replaced.
    /// </summary>
    public static void Write(string path, Element root)
    {
        var isXml = Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase);
        OutputFolder.AddFile(path, Gensim.IsTraffic(root) ? "traffic" : "topology", text =>
        {
            Write(text, root, isXml);
            text.Flush();
            if (((StreamWriter)text).BaseStream.Length > Limits.NetworkFile)
            {
                throw new CompDseException(
                    ErrorCode.InputLimit,
                    "the file would be too large to be read again. Make it in parts.",
                    new(path)
                );
            }
        });
    }

    public static void Write(TextWriter text, Element root, bool isXml)
    {
        if (isXml)
            XmlElements.Write(text, root);
        else
            JsonElements.Write(text, root);
    }

    private static byte[] ReadBytes(string path, long largest, string needed)
    {
        if (File.Exists(path))
            return Gzip.Unpacked(InputFile.Bytes(path, largest), largest, path);
        if (!Directory.Exists(path))
            throw new CompDseException(ErrorCode.NetworkFile, "there is no such file. Check the path.", new(path));

        throw FolderFormats.Of(path) is { } format
            ? FileFormats.Refusal(path, format, needed)
            : new CompDseException(ErrorCode.NetworkFile, $"this is a folder. Name {needed}.", new(path));
    }

    private static string Decode(byte[] bytes, string path)
    {
        using var text = new StreamReader(
            new MemoryStream(bytes),
            EncodingOf(bytes, path),
            detectEncodingFromByteOrderMarks: true
        );
        return text.ReadToEnd();
    }

    // For a file without a byte-order mark. Its first character is ASCII, so the zeros around that show UTF-16.
    private static Encoding EncodingOf(byte[] bytes, string path)
    {
        if (bytes is [0, not 0, ..] or [not 0, 0, ..])
            return bytes[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;

        // A file that was converted often keeps its old declaration, and text in another encoding is hardly ever valid
        // UTF-8.
        if (System.Text.Unicode.Utf8.IsValid(bytes))
            return Encoding.UTF8;

        var declared = Declaration()
            .Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200)))
            .Groups[1]
            .Value;
        return declared == "" || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase)
                ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            : declared.ToLowerInvariant() is "iso-8859-1" or "latin1" ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(declared)
                ?? throw new CompDseException(
                    ErrorCode.NetworkFile,
                    $"the encoding '{declared}' is unknown. Save the file as UTF-8.",
                    new(path, 1)
                );
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declaration();
}
