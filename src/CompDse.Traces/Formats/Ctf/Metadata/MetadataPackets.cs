using System.Buffers.Binary;

namespace CompDse.Traces.Ctf;

/// <summary>Takes the text out of metadata that is split into packets, as LTTng writes it.</summary>
internal static class MetadataPackets
{
    private const uint Magic = 0x75d11d57;

    // A header has the magic, a UUID, a checksum, two lengths in bits, three schemes and the version. The header of
    // CTF 2 then gives its own length.
    private const int ContentLengthOffset = 24;
    private const int TotalLengthOffset = 28;
    private const int CompressionSchemeOffset = 32;
    private const int EncryptionSchemeOffset = 33;
    private const int MajorVersionOffset = 35;
    private const int HeaderLengthOffset = 40;
    private const int Ctf1HeaderBytes = 37;
    private const int Ctf2HeaderBytes = 44;

    /// <summary>The joined content of a file's packets. A file that is not in packets is its own content.</summary>
    public static byte[] ContentOf(byte[] file, string path)
    {
        var isBigEndian = StartsWithMagic(file, isBigEndian: true);
        if (!isBigEndian && !StartsWithMagic(file, isBigEndian: false))
            return file;

        using var content = new MemoryStream();
        ReadOnlySpan<byte> rest = file;
        while (rest.ContainsAnyExcept((byte)0))
        {
            CheckHeader(rest, isBigEndian, path);

            var hasCtf2Header = rest[MajorVersionOffset] >= 2 && rest.Length >= Ctf2HeaderBytes;
            var headerEnd = hasCtf2Header ? ReadLength(rest[HeaderLengthOffset..], isBigEndian) : Ctf1HeaderBytes;
            var contentEnd = ReadLength(rest[ContentLengthOffset..], isBigEndian);
            var packetEnd = ReadLength(rest[TotalLengthOffset..], isBigEndian);
            var areInOrder = Ctf1HeaderBytes <= headerEnd && headerEnd <= contentEnd && contentEnd <= packetEnd;
            if (!areInOrder || contentEnd > rest.Length)
                throw MetadataFile.Error("a packet of the metadata has an impossible length", new(path));

            content.Write(rest[headerEnd..contentEnd]);
            rest = rest[Math.Min(packetEnd, rest.Length)..];
        }

        return content.ToArray();
    }

    private static void CheckHeader(ReadOnlySpan<byte> packet, bool isBigEndian, string path)
    {
        if (packet.Length < Ctf1HeaderBytes || !StartsWithMagic(packet, isBigEndian))
            throw MetadataFile.Error("a packet of the metadata has no valid header", new(path));

        if (packet[CompressionSchemeOffset] != 0 || packet[EncryptionSchemeOffset] != 0)
        {
            throw new CompDseException(
                ErrorCode.CtfMetadata,
                "the metadata is compressed or encrypted. Have the tracer write it plain.",
                new(path)
            );
        }
    }

    private static bool StartsWithMagic(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        bytes.Length >= sizeof(uint) && ReadUInt32(bytes, isBigEndian) == Magic;

    /// <summary>Reads a length in bits, and gives it in bytes.</summary>
    private static int ReadLength(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        (int)(ReadUInt32(bytes, isBigEndian) / 8);

    private static uint ReadUInt32(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
}
