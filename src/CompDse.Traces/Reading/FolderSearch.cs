namespace CompDse.Traces;

/// <summary>Finds files and folders among traces, which may have been copied from any operating system.</summary>
internal static class FolderSearch
{
    /// <summary>A search goes no deeper than this, as links may lead in a circle.</summary>
    private const int MostLevels = 12;

    /// <summary>The path of the file of this name in any letter case, or else the path that it would have.</summary>
    public static string FileNamed(string folder, string name)
    {
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var matches = Directory.EnumerateFiles(folder == "" ? "." : folder, name, anyCase);
        return matches.Min(StringComparer.Ordinal) ?? Path.Combine(folder, name);
    }

    /// <summary>The files directly in a folder, sorted, without the hidden files.</summary>
    public static List<string> VisibleFiles(string folder) =>
        [.. Directory.EnumerateFiles(folder).Where(file => !IsHidden(file)).Order(StringComparer.Ordinal)];

    /// <summary>The files that match a name or pattern, in a folder and below it.</summary>
    public static IEnumerable<string> FilesBelow(string folder, string name, int depth = MostLevels)
    {
        var filesHere = Directory.EnumerateFiles(folder, name);
        var subfolders = Subfolders(folder).Where(subfolder => depth > 0 && !IsLinkToAncestor(subfolder));
        return filesHere.Concat(subfolders.SelectMany(subfolder => FilesBelow(subfolder, name, depth - 1)));
    }

    /// <summary>A folder, and the folders down to <paramref name="depth"/> levels below it.</summary>
    public static IEnumerable<string> FoldersBelow(string folder, int depth)
    {
        if (depth == 0)
            return [folder];

        return Subfolders(folder).SelectMany(subfolder => FoldersBelow(subfolder, depth - 1)).Prepend(folder);
    }

    /// <summary>
    /// The folders directly in a folder, sorted. Folders such as .git, and those that archivers add, are not part of a
    /// trace and are left out.
    /// </summary>
    public static IEnumerable<string> Subfolders(string folder) =>
        Directory
            .EnumerateDirectories(folder)
            .Where(path => !IsHidden(path) && Path.GetFileName(path) != "__MACOSX")
            .Order(StringComparer.Ordinal);

    /// <summary>A file's name in lower case, and without <c>.gz</c>.</summary>
    public static string PlainName(string file)
    {
        var name = Path.GetFileName(file).ToLowerInvariant();
        return name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^".gz".Length] : name;
    }

    public static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    private static bool IsLinkToAncestor(string folder)
    {
        var link = new DirectoryInfo(folder);
        if (link.LinkTarget is null)
            return false;

        var target = link.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        var targetPrefix = Path.TrimEndingDirectorySeparator(target) + Path.DirectorySeparatorChar;
        return link.FullName.StartsWith(targetPrefix, StringComparison.Ordinal);
    }
}
