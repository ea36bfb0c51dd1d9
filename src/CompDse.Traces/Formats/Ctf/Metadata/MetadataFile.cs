using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>Reads a trace's <c>metadata</c> file: plain or in packets, and TSDL (CTF 1.8) or JSON (CTF 2).</summary>
internal static class MetadataFile
{
    public const string Name = "metadata";

    public static TraceClass Read(string path)
    {
        var text = ReadText(path);
        var isCtf2 = text.TrimStart(' ', '\t', '\r', '\n').StartsWith(Ctf2Metadata.FragmentSeparator);
        return isCtf2 ? Ctf2Metadata.Parse(text, path) : TsdlParser.Parse(text, path);
    }

    public static CompDseException Error(string cause, Location location) =>
        new(
            ErrorCode.CtfMetadata,
            $"{cause}. The metadata is damaged or cut off; copy the trace again after its session has stopped.",
            location
        );

    private static string ReadText(string path)
    {
        var bytes = Gzip.Unpacked(InputFile.Bytes(path, Limits.CtfMetadata), Limits.CtfMetadata, path);
        if (FileFormats.Of(FileHead.Of(bytes, path)) is { IsRead: false } foreignFormat)
            throw FileFormats.Refusal(path, foreignFormat, "CTF metadata");

        var content = MetadataPackets.ContentOf(bytes, path);
        var encoding = FileHead.Utf16WithoutMark(content) ?? Encoding.UTF8;
        using var reader = new StreamReader(new MemoryStream(content), encoding);
        return reader.ReadToEnd().TrimEnd('\0');
    }
}
