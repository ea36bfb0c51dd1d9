using System.Text;
using System.Text.RegularExpressions;
using CompDse.Storage;

namespace CompDse.Networks;

/// <summary>The one place where a network's file is opened. It finds the encoding, and tells JSON from XML by the content.</summary>
internal static partial class ElementFile
{
    public const int DeepestNesting = 2 * Limits.NestedNetworks;

    public static Element Read(string path) => Parse(ReadText(path), path);

    public static Element Parse(string text, string path) => text.AsSpan().TrimStart() switch
    {
        ['<', ..] => XmlElements.Read(Counted(text, Limits.ElementsInAFile, path), path),
        ['{', ..] => JsonElements.Read(Counted(text, Limits.ElementsInAFile, path), path),
        var other => throw new CompDseException(
            ErrorCode.NetworkFile, $"this file is {(other.IsEmpty ? "empty" : "neither a JSON object nor XML")}. Name a topology or traffic.", new(path, 1)),
    };

    /// <summary>Elements take fifty times the memory of their text, so they are counted before they are made.</summary>
    public static string Counted(string text, int most, string path) =>
        (text.AsSpan().TrimStart() is ['<', ..] ? text.AsSpan().Count('<') - text.AsSpan().Count("</") : text.AsSpan().Count('{')) <= most
            ? text
            : throw new CompDseException(ErrorCode.InputLimit, $"this file has more than {most} elements. Split it.", new(path));

    public static string ReadText(string path, long largest = Limits.NetworkFile)
    {
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "this is a folder. Name a file" : "there is no such file. Check the path";
            throw new CompDseException(ErrorCode.NetworkFile, $"{cause}.", new(path));
        }

        var bytes = InputFile.Bytes(path, largest);
        using var text = new StreamReader(new MemoryStream(bytes), EncodingOf(bytes, path), detectEncodingFromByteOrderMarks: true);
        return text.ReadToEnd();
    }

    /// <summary>The files have no room for a mark of ours, so the folder's list of written files tells which may be replaced.</summary>
    public static void Write(string path, Element root)
    {
        var isXml = Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase);
        OutputFolder.AddFile(path, Gensim.IsTraffic(root) ? "traffic" : "topology", text =>
        {
            Write(text, root, isXml);
            text.Flush();
            if (((StreamWriter)text).BaseStream.Length > Limits.NetworkFile)
                throw new CompDseException(ErrorCode.InputLimit, "the file would be too large to be read again. Make it in parts.", new(path));
        });
    }

    public static void Write(TextWriter text, Element root, bool isXml)
    {
        if (isXml)
            XmlElements.Write(text, root);
        else
            JsonElements.Write(text, root);
    }

    // For a file without a byte-order mark. Its first character is ASCII, so the zeros around that show UTF-16.
    private static Encoding EncodingOf(byte[] bytes, string path)
    {
        if (bytes is [0, not 0, ..] or [not 0, 0, ..])
            return bytes[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;

        // A file that was converted often keeps its old declaration, and text in another encoding is hardly ever valid UTF-8.
        if (System.Text.Unicode.Utf8.IsValid(bytes))
            return Encoding.UTF8;

        var declared = Declaration().Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200))).Groups[1].Value;
        return declared == "" || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase) ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            : declared.ToLowerInvariant() is "iso-8859-1" or "latin1" ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(declared)
                ?? throw new CompDseException(ErrorCode.NetworkFile, $"the encoding '{declared}' is unknown. Save the file as UTF-8.", new(path, 1));
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declaration();
}
