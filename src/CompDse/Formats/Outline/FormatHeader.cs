namespace CompDse;

/// <summary>The first line of every stored file: what it is, and the version of its format.</summary>
internal static class FormatHeader
{
    public static void Check(string? line, string magic, int newest, string path)
    {
        // The source generator reads outlines too, and has no list of formats to ask.
        if (line?.StartsWith("version https://git-lfs", StringComparison.Ordinal) == true)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "this is a Git LFS pointer. Run 'git lfs install' and 'git lfs pull' in the repository.",
                new(path, 1)
            );
        }

        var words = (line ?? "").TrimStart('\ufeff').Trim().Split(' ');
        if (words.Length < 2 || words[0] != magic || !Numeral.TryCount(words[1], out var version) || version < 1)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                $"the file does not begin with '{magic} {newest}'. Restore it, or have CompDse write it again.",
                new(path, 1)
            );
        }

        if (version > newest)
        {
            throw new CompDseException(
                ErrorCode.ModelVersion,
                $"the file has format version {version}, but this release of CompDse reads versions up to {newest}. Update CompDse.",
                new(path, 1)
            );
        }
    }
}
