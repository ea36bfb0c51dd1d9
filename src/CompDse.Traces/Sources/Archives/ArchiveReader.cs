using System.Formats.Tar;
using System.IO.Compression;
using SharpCompress.Compressors.Xz;

namespace CompDse.Traces;

/// <summary>Gives the entries of an archive in any of the <see cref="ArchiveFormats"/>.</summary>
internal static class ArchiveReader
{
    private const int TarBlock = 512;

    /// <summary>A tar archive is padded to a whole record, which usually has 20 blocks.</summary>
    private const int MostPadding = 4096 * TarBlock;

    // A zip archive from Unix has a file's mode in the upper half of its attributes.
    private const int ModeShift = 16;
    private const int FileTypeMask = 0xf000;
    private const int SymbolicLinkType = 0xa000;

    public static IEnumerable<ArchiveEntry> EntriesOf(FileStream file, FileFormat format, string path) =>
        format == ArchiveFormats.Zip ? EntriesOfZip(file, path) : EntriesOfTar(file, format, path);

    private static IEnumerable<ArchiveEntry> EntriesOfZip(FileStream file, string path)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in zip.Entries)
        {
            if (entry.IsEncrypted)
            {
                throw Unreadable(
                    "this archive is encrypted. Unpack it with 'unzip FILE', and name what it holds.",
                    path
                );
            }

            using var content = entry.Open();
            yield return new(entry.FullName, KindOf(entry), entry.Length, content) { Checksum = entry.Crc32 };
        }
    }

    private static IEnumerable<ArchiveEntry> EntriesOfTar(FileStream file, FileFormat format, string path)
    {
        using var unpacking = format == ArchiveFormats.Xz ? UnpackingXz(file, path) : Gzip.Unpacking(file);
        using var tar = new TarReader(unpacking ?? file, leaveOpen: true);
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.EntryType != TarEntryType.GlobalExtendedAttributes)
                yield return new(entry.Name, KindOf(entry), entry.Length, entry.DataStream ?? Stream.Null);
        }

        // The checksums of gzip and xz follow the padding at the archive's end, and are compared when they are read.
        if (unpacking is not null)
            ReadPadding(unpacking);
    }

    private static void ReadPadding(Stream unpacking)
    {
        var padding = new byte[MostPadding];
        if (unpacking.ReadAtLeast(padding, padding.Length, throwOnEndOfStream: false) == padding.Length)
            throw new InvalidDataException("The archive goes on after its last entry.");
    }

    private static XZStream UnpackingXz(FileStream file, string path)
    {
        var start = new byte[TarBlock];
        using var sameFile = FileHead.Open(path);
        using var probe = new XZStream(sameFile);
        probe.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!ArchiveFormats.Tar.IsIn(FileHead.Of(start, path)))
            throw Unreadable("this file is packed with xz, but is no tar archive. Unpack it with 'xz -d FILE'.", path);

        return new XZStream(file);
    }

    private static ArchiveEntryKind KindOf(ZipArchiveEntry entry)
    {
        if (((entry.ExternalAttributes >> ModeShift) & FileTypeMask) == SymbolicLinkType)
            return ArchiveEntryKind.Special;

        return entry.FullName is [.., '/' or '\\'] ? ArchiveEntryKind.Folder : ArchiveEntryKind.File;
    }

    private static ArchiveEntryKind KindOf(TarEntry entry) =>
        entry.EntryType switch
        {
            TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile =>
                ArchiveEntryKind.File,
            TarEntryType.Directory => ArchiveEntryKind.Folder,
            _ => ArchiveEntryKind.Special,
        };

    private static CompDseException Unreadable(string message, string path) =>
        new(ErrorCode.OtherFormat, message, new(path));
}
