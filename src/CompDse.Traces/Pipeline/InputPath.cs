namespace CompDse.Traces;

/// <summary>A file or folder to read, which may have been unpacked from an archive.</summary>
internal sealed record InputPath(string Path)
{
    /// <summary>The archive as the user named it, or null.</summary>
    public string? Archive { get; init; }

    /// <summary>The temporary folder that stands for the archive, or null.</summary>
    public string? UnpackedRoot { get; init; }

    /// <summary>Replaces the temporary folder by the archive, in a path or in a message.</summary>
    public string AsGiven(string text) =>
        UnpackedRoot is null ? text : text.Replace(UnpackedRoot, Archive, StringComparison.Ordinal);
}
