namespace CompDse;

/// <summary>
/// The one place where a network's file is opened or written. Reading unpacks gzip, finds the encoding, and tells JSON
/// from XML by the content.
/// </summary>
internal static class ElementFile
{
    public const int DeepestNesting = 2 * Limits.NestedNetworks;

    /// <summary>Reads a GeNSim file, and returns its root element.</summary>
    public static Element Read(string path)
    {
        var (text, _) = ReadText(path, Limits.NetworkFile, "a topology or traffic", OwnFormats.Gensim);
        return Parse(text, path);
    }

    /// <summary>Parses XML or JSON, and returns the root element.</summary>
    public static Element Parse(string text, string path)
    {
        if (IsXml(text))
            return XmlElementReader.Read(Counted(text, Limits.ElementsInAFile, path), path);
        if (JsonOutline.IsIn(text))
            return JsonElementReader.Read(Counted(text, Limits.ElementsInAFile, path), path);

        throw new CompDseException(
            ErrorCode.NetworkFile,
            "this file is neither a JSON object nor XML. Name a topology or traffic.",
            new Location(path, 1)
        );
    }

    /// <summary>
    /// Returns the text if it has no more than <paramref name="most"/> elements, and throws otherwise. Elements take
    /// fifty times the memory of their text, so they are counted before they are made.
    /// </summary>
    public static string Counted(string text, int most, string path)
    {
        var span = text.AsSpan();
        var elements = IsXml(text) ? span.Count('<') - span.Count("</") : span.Count('{');
        if (elements > most)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this file has more than {most} elements. Split it.",
                new Location(path)
            );
        }

        return text;
    }

    /// <summary>
    /// Reads a file for a reader that judges the content itself. Only the formats that no command reads are refused.
    /// </summary>
    public static string ReadText(string path, long largest = Limits.NetworkFile)
    {
        const string Needed = "a file";
        var bytes = ReadBytes(path, largest, Needed);
        var format = FileFormats.Of(FileHead.Of(bytes, path));
        if (format is { IsRead: false })
            throw FileFormats.Refusal(path, format, Needed);

        return ElementFileDecoder.Decode(bytes, path);
    }

    /// <summary>
    /// Reads a file that must have one of the accepted formats. An error says that <paramref name="needed"/> is needed.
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
        if (format is null || !accepted.Contains(format))
            throw FileFormats.Refusal(path, format, needed);

        return (ElementFileDecoder.Decode(bytes, path), format);
    }

    /// <summary>
    /// Writes a GeNSim file. The format has no place for a mark that CompDse wrote the file, so the folder's list of
    /// written files tells whether an existing file may be replaced.
    /// </summary>
    public static void Write(string path, Element root)
    {
        var isXml = Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase);
        var content = Gensim.IsTraffic(root) ? "traffic" : "topology";
        OutputFolder.AddFile(path, content, text =>
        {
            Write(text, root, isXml);
            CheckWrittenSize((StreamWriter)text, path);
        });
    }

    public static void Write(TextWriter text, Element root, bool isXml)
    {
        if (isXml)
            XmlElementWriter.Write(text, root);
        else
            JsonElementWriter.Write(text, root);
    }

    private static bool IsXml(string text) => text.AsSpan().TrimStart().StartsWith('<');

    private static void CheckWrittenSize(StreamWriter writer, string path)
    {
        writer.Flush();
        if (writer.BaseStream.Length > Limits.NetworkFile)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                "the file would be too large to be read again. Make it in parts.",
                new Location(path)
            );
        }
    }

    private static byte[] ReadBytes(string path, long largest, string needed)
    {
        if (File.Exists(path))
            return Gzip.Unpacked(InputFile.Bytes(path, largest), largest, path);

        var location = new Location(path);
        if (!Directory.Exists(path))
            throw new CompDseException(ErrorCode.NetworkFile, "there is no such file. Check the path.", location);
        if (FolderFormats.Of(path) is { } format)
            throw FileFormats.Refusal(path, format, needed);

        throw new CompDseException(ErrorCode.NetworkFile, $"this is a folder. Name {needed}.", location);
    }
}
