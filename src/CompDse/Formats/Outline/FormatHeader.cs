namespace CompDse;

/// <summary>The first line of every stored file: what the file is, and the version of its format.</summary>
internal static class FormatHeader
{
    private const char ByteOrderMark = '\ufeff';

    /// <summary>
    /// Throws unless the line is the word <paramref name="magic"/> and a version up to <paramref name="newest"/>.
    /// </summary>
    /// <returns>The file's version.</returns>
    public static int Check(string? line, string magic, int newest, string path)
    {
        var header = line ?? "";
        var location = new Location(path, 1);

        // This check is repeated here because the source generator reads outlines too, and has no list of formats.
        if (header.StartsWith("version https://git-lfs", StringComparison.Ordinal))
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "this is a Git LFS pointer. Run 'git lfs install' and 'git lfs pull' in the repository.",
                location
            );
        }

        var words = header.TrimStart(ByteOrderMark).Trim().Split(' ');
        var hasMagic = words.Length >= 2 && words[0] == magic;
        if (!hasMagic || !Numeral.TryCount(words[1], out var version) || version < 1)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                $"the file does not begin with '{magic} {newest}'. Restore it, or have CompDse write it again.",
                location
            );
        }

        if (version > newest)
        {
            throw new CompDseException(
                ErrorCode.ModelVersion,
                $"the file has format version {version}, but this release of CompDse reads versions up to {newest}. Update CompDse.",
                location
            );
        }

        return (int)version;
    }
}
