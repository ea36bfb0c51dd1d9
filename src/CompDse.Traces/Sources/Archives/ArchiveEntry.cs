namespace CompDse.Traces;

internal enum ArchiveEntryKind
{
    File,
    Folder,

    /// <summary>A link, a device or a pipe, none of which is unpacked.</summary>
    Special,
}

/// <summary>An entry of an archive.</summary>
/// <param name="Name">The path as the archive spells it, which cannot be trusted.</param>
/// <param name="Kind">What the entry is.</param>
/// <param name="Length">The bytes that a file has, according to the archive.</param>
/// <param name="Content">The bytes of a file, which can be read until the next entry is taken.</param>
internal sealed record ArchiveEntry(string Name, ArchiveEntryKind Kind, long Length, Stream Content)
{
    /// <summary>The CRC-32 of a file, in a format that has one for each file.</summary>
    public uint? Checksum { get; init; }
}
