namespace CompDse.Traces;

/// <summary>The folder of one run of a mode, with its hosts.</summary>
internal sealed record ModeFolder(string Name, string Path, List<HostFolder> Hosts)
{
    /// <summary>The number of the run. The first run's folder has the mode's own name.</summary>
    public int Run { get; init; } = 1;

    /// <summary>The first run has the folders of the others, in the order of their numbers.</summary>
    public List<ModeFolder> LaterRuns { get; init; } = [];

    public IEnumerable<int> RunNumbers => LaterRuns.Select(run => run.Run).Prepend(Run);
}

/// <summary>The folder of one host in one mode.</summary>
internal sealed record HostFolder(string Name, string Path);

/// <summary>Finds the modes and hosts in <c>TRACES/mode/host</c>.</summary>
internal static class TraceLayout
{
    /// <summary>The sentence, without its full stop, with which errors explain the layout.</summary>
    public const string Expected =
        "Traces are laid out as TRACES/<mode>/<host>/, with an execution trace and a status trace in each";

    /// <summary>A host's folder is this many levels below the folder of all traces.</summary>
    public const int LevelsAboveAHost = 2;

    private const string AsSaved =
        "A ROS 2 trace, a kernel trace, a BTF file or an Amalthea model needs no such layout.";

    private const string Needed = "a folder of traces";
    private const int MostForeignFilesNamed = 3;

    public static List<ModeFolder> Scan(string root)
    {
        if (File.Exists(root))
            throw FileFormats.Refusal(root, FileFormats.OfFile(root), Needed);
        if (!Directory.Exists(root))
            throw Error(root, $"there is no such file or folder. {Expected}; name the folder TRACES. {AsSaved}");
        if (FolderFormats.IsCtfSession(root))
            throw FileFormats.Refusal(root, FolderFormats.CtfSession, Needed);

        var modes = new List<ModeFolder>();
        var hostNames = new List<string>();
        foreach (var folder in FolderSearch.Subfolders(root).Where(folder => !Model.ExistsAt(folder)))
        {
            var hosts = FindHosts(folder, hostNames);
            modes.Add(new(Path.GetFileName(folder), folder, hosts));
            hostNames = [.. hostNames.Union(hosts.Select(host => host.Name))];
        }

        CheckEachModeHasAHost(root, modes);
        return RunFolders.Group(modes);
    }

    /// <summary>
    /// Whether a folder has modes with hosts in them. An LTTng session does not, although it has two levels of folders
    /// too.
    /// </summary>
    public static bool IsFolderOfTraces(string root)
    {
        var modes = FolderSearch
            .Subfolders(root)
            .Where(mode => !IsLttngDomain(mode) && Path.GetFileName(mode) != "archives");
        var hosts = modes.SelectMany(FolderSearch.Subfolders).Where(host => !IsLttngDomain(host));
        return hosts.Any(host => IsHostFolder(host, root));
    }

    /// <summary>
    /// Sentences for the end of a message, each after a blank, that name a folder's files in other formats.
    /// </summary>
    public static string DescribeForeignFiles(string folder)
    {
        var examples = FolderFormats.ForeignFiles(folder).DistinctBy(file => file.Format).Take(MostForeignFilesNamed);
        var sentences = examples.Select(file => $" '{Path.GetFileName(file.Path)}' is {file.Format.Describe(Needed)}");
        return string.Concat(sentences);
    }

    // A host keeps the spelling that it had in an earlier mode, even if another machine has encoded the accents of its
    // folder in another way.
    private static List<HostFolder> FindHosts(string modeFolder, List<string> earlierNames)
    {
        var hosts = new List<HostFolder>();
        var paths = FolderSearch.Subfolders(modeFolder).ToList();
        foreach (var path in paths)
        {
            var folderName = Path.GetFileName(path);
            var earlierName = UnicodeForm.SpeltAsIn(earlierNames, folderName);
            var isTaken =
                paths.Contains(Path.Combine(modeFolder, earlierName)) || hosts.Exists(host => host.Name == earlierName);
            hosts.Add(new(isTaken ? folderName : earlierName, path));
        }

        return hosts;
    }

    private static void CheckEachModeHasAHost(string root, List<ModeFolder> modes)
    {
        if (modes.TrueForAll(mode => mode.Hosts.Count == 0))
        {
            if (Model.ExistsAt(root))
                throw FileFormats.Refusal(root, FolderFormats.Model, Needed);

            throw Error(
                root,
                $"this folder has no mode with a host in it. {Expected}; name the folder two levels above the hosts. "
                    + $"{AsSaved}"
                    + DescribeForeignFiles(root)
            );
        }

        if (modes.Find(mode => mode.Hosts.Count == 0) is { } emptyMode)
        {
            throw Error(
                emptyMode.Path,
                $"this mode has no host's folder. {Expected}; move other folders out of TRACES."
                    + DescribeForeignFiles(emptyMode.Path)
            );
        }
    }

    private static bool IsLttngDomain(string folder) => Path.GetFileName(folder) is "ust" or "kernel";

    private static bool IsHostFolder(string folder, string root)
    {
        var sources = new HostSources(folder);
        if (sources.Files.Count > 0 || File.Exists(FolderSearch.FileNamed(folder, HostFile.FileName)))
            return true;

        var tracePoints = TracePoints.Read(folder, Path.GetDirectoryName(folder)!, root);
        return sources.Sessions.Exists(session => session.IsOfHost(tracePoints));
    }

    private static CompDseException Error(string path, string message) =>
        new(ErrorCode.TraceLayout, message, new(path));
}
