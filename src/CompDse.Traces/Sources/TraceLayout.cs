namespace CompDse.Traces;

internal sealed record ModeFolder(string Name, string Path, List<HostFolder> Hosts);

internal sealed record HostFolder(string Name, string Path);

/// <summary>Finds the modes and hosts in <c>TRACES/mode/host</c>.</summary>
internal static class TraceLayout
{
    public const string Expected =
        "Traces are laid out as TRACES/<mode>/<host>/, with an execution trace and a status trace in each";

    private const string Needed = "a folder of traces";
    private const int MostForeignFilesNamed = 3;

    public static List<ModeFolder> Scan(string root)
    {
        if (File.Exists(root))
            throw FileFormats.Refusal(root, FileFormats.OfFile(root), Needed);
        if (!Directory.Exists(root))
            throw Error(root, $"there is no such folder. {Expected}; name the folder TRACES.");
        if (FolderFormats.IsCtfSession(root))
            throw FileFormats.Refusal(root, FolderFormats.CtfSession, Needed);

        var hostNames = new List<string>();
        var modes = Subfolders(root)
            .Where(mode => !Model.ExistsAt(mode))
            .Select(mode => ModeIn(mode, hostNames))
            .ToList();
        if (modes.TrueForAll(mode => mode.Hosts.Count == 0))
        {
            throw Model.ExistsAt(root)
                ? FileFormats.Refusal(root, FolderFormats.Model, Needed)
                : Error(
                    root,
                    $"this folder has no mode with a host in it. {Expected}; name the folder two levels above the hosts.{ForeignFilesIn(root)}"
                );
        }

        return modes.Find(mode => mode.Hosts.Count == 0) is { } empty
            ? throw Error(
                empty.Path,
                $"this mode has no host's folder. {Expected}; move other folders out of TRACES.{ForeignFilesIn(empty.Path)}"
            )
            : modes;
    }

    /// <summary>
    /// Sentences for the end of a message, each after a blank, that name a folder's files in other formats.
    /// </summary>
    public static string ForeignFilesIn(string folder) =>
        string.Concat(
            FolderFormats
                .ForeignFiles(folder)
                .DistinctBy(file => file.Format)
                .Take(MostForeignFilesNamed)
                .Select(file => $" '{Path.GetFileName(file.Path)}' is {file.Format.Describe(Needed)}")
        );

    /// <summary>The file of this name in any letter case, or the path that it would have.</summary>
    public static string FileNamed(string folder, string name) =>
        Directory
            .EnumerateFiles(
                folder is "" ? "." : folder,
                name,
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            )
            .Min(StringComparer.Ordinal)
        ?? Path.Combine(folder, name);

    /// <summary>
    /// The files of this name in a folder and below it. The depth is limited, as links may lead in a circle.
    /// </summary>
    public static IEnumerable<string> FilesBelow(string folder, string name, int depth = 12) =>
        Directory
            .EnumerateFiles(folder, name)
            .Concat(
                Subfolders(folder)
                    .Where(inner => depth > 0 && !LeadsUp(inner))
                    .SelectMany(inner => FilesBelow(inner, name, depth - 1))
            );

    /// <summary>A folder, and the folders down to <paramref name="depth"/> levels below it.</summary>
    public static IEnumerable<string> FoldersBelow(string folder, int depth) =>
        depth == 0 ? [folder] : Subfolders(folder).SelectMany(inner => FoldersBelow(inner, depth - 1)).Prepend(folder);

    // Folders such as .git, and those that archivers add, are not part of a trace.
    public static IEnumerable<string> Subfolders(string folder) =>
        Directory
            .EnumerateDirectories(folder)
            .Where(path => Path.GetFileName(path) is not (['.', ..] or "__MACOSX"))
            .Order(StringComparer.Ordinal);

    // A host keeps the spelling that it had in an earlier mode, even if another machine has encoded the accents of its
    // folder in another way.
    private static ModeFolder ModeIn(string folder, List<string> hostNames)
    {
        var hosts = new List<HostFolder>();
        var paths = Subfolders(folder).ToList();
        foreach (var path in paths)
        {
            var name = UnicodeForm.SpeltAsIn(hostNames, Path.GetFileName(path));
            var isTaken = paths.Contains(Path.Combine(folder, name)) || hosts.Exists(host => host.Name == name);
            hosts.Add(new(isTaken ? Path.GetFileName(path) : name, path));
        }

        hostNames.AddRange([.. hosts.Select(host => host.Name).Except(hostNames)]);
        return new(Path.GetFileName(folder), folder, hosts);
    }

    private static bool LeadsUp(string folder) =>
        new DirectoryInfo(folder) is { LinkTarget: not null } link
        && link.FullName.StartsWith(
            Path.TrimEndingDirectorySeparator(link.ResolveLinkTarget(returnFinalTarget: true)!.FullName)
                + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );

    private static CompDseException Error(string path, string message) =>
        new(ErrorCode.TraceLayout, message, new(path));
}
