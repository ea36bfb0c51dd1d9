namespace CompDse.Traces;

internal sealed record ModeFolder(string Name, string Path, List<HostFolder> Hosts);

internal sealed record HostFolder(string Name, string Path);

/// <summary>Finds the modes and hosts in <c>TRACES/mode/host</c>.</summary>
internal static class TraceLayout
{
    private const string Expected = "Traces are laid out as TRACES/<mode>/<host>/execution.csv and status.csv";

    public static List<ModeFolder> Scan(string root)
    {
        if (!Directory.Exists(root))
            throw Error(root, $"there is no such folder. {Expected}; name the folder TRACES.");

        var modes = Subfolders(root)
            .Select(mode => new ModeFolder(Path.GetFileName(mode), mode, [.. Subfolders(mode).Select(host => new HostFolder(Path.GetFileName(host), host))]))
            .ToList();
        if (modes.All(mode => mode.Hosts.Count == 0))
            throw Error(root, $"this folder has no mode with a host in it. {Expected}; name the folder two levels above the hosts.");
        return modes.FirstOrDefault(mode => mode.Hosts.Count == 0) is { } empty
            ? throw Error(empty.Path, $"this mode has no host's folder. {Expected}; move other folders out of TRACES.")
            : modes;
    }

    public static string Require(HostFolder host, string file) => Path.Combine(host.Path, file) is var path && File.Exists(path)
        ? path
        : throw Error(host.Path, $"this host has no {file}. {Expected}.");

    // Folders such as .git, and those that archivers add, are not part of a trace.
    private static IEnumerable<string> Subfolders(string folder) =>
        Directory.EnumerateDirectories(folder).Where(path => Path.GetFileName(path) is not (['.', ..] or "__MACOSX")).Order(StringComparer.Ordinal);

    private static CompDseException Error(string path, string message) => new(ErrorCode.TraceLayout, message, new(path));
}
