namespace CompDse;

/// <summary>The archives that a derivation and a survey unpack by themselves.</summary>
internal static class ArchiveFormats
{
    public static readonly FileFormat Zip = FileFormat.Readable("a zip archive", AdviceWith("'unzip FILE'"), head =>
        (head.StartsWith("PK\u0003\u0004"u8) || head.StartsWith("PK\u0005\u0006"u8)) && !AmaltheaFile.IsZipped(head)
    );

    /// <summary>A tar archive, which may be packed with gzip.</summary>
    public static readonly FileFormat Tar = FileFormat.Readable("a tar archive", AdviceWith("'tar -xf FILE'"), IsTar);

    public static readonly FileFormat Xz = FileFormat.Readable(
        "an archive or file that is packed with xz",
        AdviceWith("'tar -xf FILE' or 'xz -d FILE'"),
        head => head.StartsWith([0xfd, .. "7zXZ"u8])
    );

    public static readonly FileFormat[] All = [Zip, Tar, Xz];

    private static string AdviceWith(string command) =>
        "To derive a model from an archive, name the archive itself, as in 'compdse derive ARCHIVE -o MODEL'. "
        + $"Otherwise unpack it with {command}.";

    /// <summary>POSIX and GNU tar end the magic word in a file's header differently.</summary>
    private static bool IsTar(FileHead head)
    {
        const int MagicOffset = 257;
        return head.HasAt(MagicOffset, "ustar\0"u8) || head.HasAt(MagicOffset, "ustar  \0"u8);
    }
}
