namespace CompDse;

/// <summary>
/// Writes outputs into folders. Each change is one <see cref="FolderTransaction"/>. Files that did not change keep
/// their time stamps, and a file that CompDse did not write is never touched.
/// </summary>
internal static class OutputFolder
{
    /// <summary>Replaces all that CompDse wrote in a folder.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="kind">See <see cref="Manifest.Kind"/>.</param>
    /// <param name="files">What to write.</param>
    /// <param name="keepsOthers">Whether earlier files stay although they are not among the new files.</param>
    /// <returns>The paths of the folder's files after the change.</returns>
    public static List<string> Replace(
        string folder,
        string kind,
        IEnumerable<OutputFile> files,
        bool keepsOthers = false
    )
    {
        RequireKind(folder, kind);
        return FolderTransaction.ForWholeFolder(folder).Run(kind, files, keepsOthers);
    }

    /// <summary>Throws if the path is a file, or holds another kind of output.</summary>
    public static void RequireKind(string folder, string kind)
    {
        if (File.Exists(folder))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a file, but the output is a folder. Choose another path.",
                new Location(folder)
            );
        }

        var manifest = Manifest.Read(folder);
        if (manifest is not null && manifest.Kind != kind)
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                $"this folder holds other output ({manifest.Kind}). Choose another folder.",
                new Location(folder)
            );
        }
    }

    /// <summary>
    /// Throws any error that writing these files would throw later. This is for output that cannot be made a second
    /// time, such as a recording.
    /// </summary>
    public static void RequireWritable(string folder, string kind, IEnumerable<string> files)
    {
        // An empty change tests the permissions. The folders that it has to create are removed again.
        var missingFolders = FindMissingFolders(folder);
        Replace(folder, kind, [], keepsOthers: true);
        missingFolders.ForEach(DeleteIfEmpty);

        var manifest = Manifest.Read(folder) ?? new Manifest(kind);
        foreach (var file in files)
        {
            var target = Path.Combine(folder, file);
            if (!Path.Exists(target))
                continue;

            var isReplaceable =
                !Directory.Exists(target) && Manifest.Digest(target) == manifest.Digests.GetValueOrDefault(file);
            if (!isReplaceable)
                throw FolderTransaction.ForWholeFolder(folder).NotReplaceableError(file, manifest);
        }
    }

    /// <summary>
    /// Writes one file into a folder that may hold anything else. The file is remembered, so that it may be replaced
    /// later by the same kind of content.
    /// </summary>
    public static void AddFile(string path, string content, Action<TextWriter> write)
    {
        var name = Path.GetFileName(path);
        var isReserved = name is "" or "." or ".." or "-" || name.StartsWith(".compdse", StringComparison.Ordinal);
        if (isReserved || path.Any(char.IsControl))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "this is no name for a file. Choose another.",
                new Location(path)
            );
        }

        SingleFile.RefuseDevice(path);

        var folder = Path.GetDirectoryName(path);
        var transaction = FolderTransaction.ForSingleFile(string.IsNullOrEmpty(folder) ? "." : folder, content);
        transaction.Run("files", [new OutputFile(name, write)], keepsOthers: true);
    }

    /// <summary>Deletes what CompDse wrote in the folder, except files that someone has changed since.</summary>
    public static void Clean(string folder, string kind)
    {
        if (!File.Exists(PathToRead(folder, Manifest.FileName)))
            return;

        Replace(folder, kind, []);
        DeleteIfEmpty(folder);
    }

    /// <summary>Finishes or discards what a killed process left, for readers that know nothing of staging.</summary>
    public static void Recover(string folder)
    {
        using var folderLock = FolderLock.Acquire(folder);
        FolderTransaction.ForWholeFolder(folder).FinishOrDiscard();
    }

    /// <summary>
    /// Returns the path from which to read a file. It is in the staging folder if a change was committed but not
    /// finished.
    /// </summary>
    public static string PathToRead(string folder, string file)
    {
        var staging = Path.Combine(folder, FolderTransaction.StagingName);
        var staged = Path.Combine(staging, file);
        var isCommitted = File.Exists(staged) && File.Exists(Path.Combine(staging, Manifest.FileName));
        return isCommitted ? staged : Path.Combine(folder, file);
    }

    public static void DeleteIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    /// <summary>Lists the folder and its parents as far as they do not exist, innermost first.</summary>
    private static List<string> FindMissingFolders(string folder)
    {
        var missing = new List<string>();
        var path = Path.GetFullPath(folder);
        while (!Path.Exists(path))
        {
            missing.Add(path);
            path = Path.GetDirectoryName(path)!;
        }

        return missing;
    }
}
