using System.Buffers.Binary;
using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>Reads a trace's <c>metadata</c> file: plain or in packets, and TSDL (CTF 1.8) or JSON (CTF 2).</summary>
internal static class MetadataFile
{
    public const string Name = "metadata";

    private const uint PacketMagic = 0x75d11d57;
    private const byte RecordSeparator = 0x1e;

    public static TraceClass Read(string path)
    {
        var bytes = Gzip.Unpacked(InputFile.Bytes(path, Limits.CtfMetadata), Limits.CtfMetadata, path);
        if (FileFormats.Of(FileHead.Of(bytes, path)) is { IsRead: false } foreign)
            throw FileFormats.Refusal(path, foreign, "CTF metadata");

        var content = IsBigEndianPacket(bytes) is { } bigEndian ? Unpack(bytes, bigEndian, path) : bytes;
        using var reader = new StreamReader(
            new MemoryStream(content),
            FileHead.Utf16WithoutMark(content) ?? Encoding.UTF8
        );
        var text = reader.ReadToEnd().TrimEnd('\0');
        return text.TrimStart(' ', '\t', '\r', '\n') is [(char)RecordSeparator, ..]
            ? Ctf2Metadata.Parse(text, path)
            : new TsdlParser(new(text, path)).Parse();
    }

    public static CompDseException Error(string cause, Location at) =>
        new(
            ErrorCode.CtfMetadata,
            $"{cause}. The metadata is damaged or cut off; copy the trace again after its session has stopped.",
            at
        );

    private static bool? IsBigEndianPacket(ReadOnlySpan<byte> bytes) =>
        bytes.Length < 4 ? null
        : BinaryPrimitives.ReadUInt32LittleEndian(bytes) == PacketMagic ? false
        : BinaryPrimitives.ReadUInt32BigEndian(bytes) == PacketMagic ? true
        : null;

    // A header has the magic, a UUID, a checksum, two lengths in bits, three schemes and the version. That of CTF 2
    // then gives its own length.
    private static byte[] Unpack(ReadOnlySpan<byte> bytes, bool bigEndian, string path)
    {
        const int ContentAt = 24,
            TotalAt = 28,
            SchemesAt = 32,
            MajorAt = 35,
            ShortHeader = 37,
            OwnLengthAt = 40,
            LongHeader = 44;
        using var text = new MemoryStream();
        while (bytes.ContainsAnyExcept((byte)0))
        {
            if (bytes.Length < ShortHeader || IsBigEndianPacket(bytes) != bigEndian)
                throw Error("a packet of the metadata has no valid header", new(path));
            if (bytes[SchemesAt] != 0 || bytes[SchemesAt + 1] != 0)
            {
                throw new CompDseException(
                    ErrorCode.CtfMetadata,
                    "the metadata is compressed or encrypted. Have the tracer write it plain.",
                    new(path)
                );
            }

            var header = bytes[MajorAt] >= 2 && bytes.Length >= LongHeader ? Length(bytes[OwnLengthAt..]) : ShortHeader;
            var content = Length(bytes[ContentAt..]);
            var total = Length(bytes[TotalAt..]);
            if (header < ShortHeader || content < header || total < content || content > bytes.Length)
                throw Error("a packet of the metadata has an impossible length", new(path));
            text.Write(bytes[header..content]);
            bytes = bytes[Math.Min(total, bytes.Length)..];
        }

        return text.ToArray();

        int Length(ReadOnlySpan<byte> bits) =>
            (int)(
                (bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bits) : BinaryPrimitives.ReadUInt32LittleEndian(bits))
                / 8
            );
    }
}
