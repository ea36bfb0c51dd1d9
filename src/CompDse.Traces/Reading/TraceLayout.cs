namespace CompDse.Traces;

internal sealed record ModeFolder(string Name, string Path, List<HostFolder> Hosts);

internal sealed record HostFolder(string Name, string Path);

/// <summary>Finds the modes and hosts in <c>TRACES/mode/host</c>.</summary>
internal static class TraceLayout
{
    public const string Expected = "Traces are laid out as TRACES/<mode>/<host>/, with an execution trace and a status trace in each";

    public static List<ModeFolder> Scan(string root)
    {
        if (!Directory.Exists(root))
            throw Error(root, $"there is no such folder. {Expected}; name the folder TRACES.");

        var modes = Subfolders(root)
            .Where(mode => !Model.ExistsAt(mode))
            .Select(mode => new ModeFolder(Path.GetFileName(mode), mode, [.. Subfolders(mode).Select(host => new HostFolder(Path.GetFileName(host), host))]))
            .ToList();
        if (modes.All(mode => mode.Hosts.Count == 0))
            throw Error(root, $"this folder has no mode with a host in it. {Expected}; name the folder two levels above the hosts.");
        return modes.FirstOrDefault(mode => mode.Hosts.Count == 0) is { } empty
            ? throw Error(empty.Path, $"this mode has no host's folder. {Expected}; move other folders out of TRACES.")
            : modes;
    }

    /// <summary>The file of this name in any letter case, or the path that it would have.</summary>
    public static string FileNamed(string folder, string name) =>
        Directory.EnumerateFiles(folder is "" ? "." : folder, name, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Min(StringComparer.Ordinal)
        ?? Path.Combine(folder, name);

    /// <summary>The files of this name in a folder and below it. The depth is limited, as links may lead in a circle.</summary>
    public static IEnumerable<string> FilesBelow(string folder, string name, int depth = 12) => Directory.EnumerateFiles(folder, name)
        .Concat(Subfolders(folder).Where(inner => depth > 0 && !LeadsUp(inner)).SelectMany(inner => FilesBelow(inner, name, depth - 1)));

    // Folders such as .git, and those that archivers add, are not part of a trace.
    public static IEnumerable<string> Subfolders(string folder) =>
        Directory.EnumerateDirectories(folder).Where(path => Path.GetFileName(path) is not (['.', ..] or "__MACOSX")).Order(StringComparer.Ordinal);

    private static bool LeadsUp(string folder) => new DirectoryInfo(folder) is { LinkTarget: not null } link
        && link.FullName.StartsWith(
            Path.TrimEndingDirectorySeparator(link.ResolveLinkTarget(returnFinalTarget: true)!.FullName) + Path.DirectorySeparatorChar,
            StringComparison.Ordinal);

    private static CompDseException Error(string path, string message) => new(ErrorCode.TraceLayout, message, new(path));
}
