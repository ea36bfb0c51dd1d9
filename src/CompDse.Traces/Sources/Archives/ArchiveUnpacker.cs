using SharpCompress.Common;
using SharpCompress.Crypto;

namespace CompDse.Traces;

/// <summary>
/// Unpacks an untrusted archive. It makes only plain files and folders, so nothing can lead out of the target.
/// </summary>
/// <param name="path">The archive.</param>
/// <param name="temporary">The folder that holds the target.</param>
/// <param name="target">The folder that gets the entries.</param>
/// <param name="context">Where warnings and progress go.</param>
internal sealed class ArchiveUnpacker(string path, TemporaryFolder temporary, string target, ReadContext context)
{
    private readonly byte[] _buffer = new byte[FileHead.Length];
    private long _unpackedBytes;

    public void Unpack(FileFormat format)
    {
        using var file = FileHead.Open(path);
        temporary.CreateFolder(target);
        try
        {
            foreach (var (index, entry) in ArchiveReader.EntriesOf(file, format, path).Index())
            {
                if (index >= Limits.EntriesInAnArchive)
                    throw TooLarge($"has more than {Limits.EntriesInAnArchive} entries");

                Unpack(entry, file);
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new CompDseException(
                ErrorCode.TraceTruncated,
                "this archive is damaged, cut off, or packed in a way that CompDse does not read. "
                    + "Copy it again, or unpack it and name what it holds.",
                new(path)
            );
        }
    }

    /// <summary>The decoders have no common exception for data that makes no sense.</summary>
    private static bool IsDamage(Exception error) =>
        error
            is InvalidDataException
                or EndOfStreamException
                or SharpCompressException
                or NotSupportedException
                or FormatException
                or OverflowException
                or ArgumentException
                or InvalidOperationException
                or IndexOutOfRangeException;

    private void Unpack(ArchiveEntry entry, FileStream archive)
    {
        var entryPath = PathOf(entry);
        switch (entry.Kind)
        {
            case ArchiveEntryKind.Folder:
                temporary.CreateFolder(entryPath);
                break;
            case ArchiveEntryKind.File:
                WriteFile(entry, entryPath, archive);
                break;
            default:
                context.Findings.Add(
                    ErrorCode.SkippedInput,
                    new(path),
                    $"'{entry.Name}' was skipped, as it is a link or a special file",
                    "If it is a part of the input, pack the file itself, as 'tar --dereference --hard-dereference' does."
                );
                break;
        }
    }

    /// <summary>
    /// An absolute name is taken as a relative one, as tar takes it. Windows may have written backslashes.
    /// </summary>
    private string PathOf(ArchiveEntry entry)
    {
        var parts = entry.Name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (Array.Exists(parts, part => part == ".." || Path.IsPathRooted(part)))
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                $"the entry '{entry.Name}' leads out of the archive. Pack it again from a folder that holds all its files.",
                new(path)
            );
        }

        return Path.Combine([target, .. parts]);
    }

    private void WriteFile(ArchiveEntry entry, string entryPath, FileStream archive)
    {
        using var file = temporary.CreateFile(entryPath);
        using var summed = new Crc32Stream(file);
        Stream output = entry.Checksum is null ? file : summed;

        var length = entry.Content.Read(_buffer);
        while (length > 0)
        {
            CountBytes(length, archive);
            output.Write(_buffer, 0, length);
            length = entry.Content.Read(_buffer);
        }

        var hasOtherChecksum = entry.Checksum is { } expected && summed.Crc != expected;
        if (file.Position != entry.Length || hasOtherChecksum)
            throw new InvalidDataException("The entry differs from its description.");
    }

    private void CountBytes(int length, FileStream archive)
    {
        _unpackedBytes += length;
        if (_unpackedBytes > Limits.TraceFile)
            throw TooLarge($"unpacks to more than {new DataSize(Limits.TraceFile)}");

        Gzip.CheckGrowth(_unpackedBytes, archive.Length, path);
        context.Progress.Report(path, archive.Position, archive.Length);
    }

    private CompDseException TooLarge(string cause) =>
        new(ErrorCode.InputLimit, $"this archive {cause}. If it is the right file, unpack it first.", new(path));
}
