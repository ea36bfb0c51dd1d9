using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>Finds the kernel traces in a path that holds nothing else from which a model could be derived.</summary>
internal static class KernelTraceFiles
{
    /// <returns>One trace for each host, or none if the path is not a kernel trace alone.</returns>
    public static List<KernelTrace> Find(string path)
    {
        if (Directory.Exists(path))
            return FindInFolder(path);

        var folder = Path.GetDirectoryName(path)!;
        if (Path.GetFileName(path) == MetadataFile.Name)
            return FindInFolder(folder == "" ? "." : folder);

        var content = FolderFormats.OfOtherFile(path);
        var isTrace = content == OwnFormats.KernelText || content == ForeignFormats.PerfData;
        return isTrace ? [new(path, Chunks: []) { Folder = folder }] : [];
    }

    private static List<KernelTrace> FindInFolder(string root)
    {
        var folders = FolderSearch.FoldersBelow(root, depth: 1).Select(folder => new HostSources(folder)).ToList();
        var chunks = CtfTrace.Below(root);
        var hasExecutionRecords =
            folders.Exists(folder => folder.Files.Exists(file => file.Readers.Execution is not null))
            || chunks.Exists(chunk => chunk.Class.EventNames.Contains(TracePointRule.StandardEvent));
        if (hasExecutionRecords)
            return [];

        // The chunks of a rotated session and its snapshots have one id.
        var kernelChunks = chunks.Where(chunk => KernelFields.HasSwitches(chunk.Class));
        var sessions = kernelChunks.GroupBy(chunk => chunk.Class.Id ?? chunk.Folder).Select(ToSession);
        List<KernelTrace> traces = [.. folders.SelectMany(FindFiles), .. sessions];
        return traces is [var only] ? [only with { Folder = root }] : NameHosts(root, traces);
    }

    private static KernelTrace ToSession(IEnumerable<CtfTrace> chunks)
    {
        var all = chunks.ToList();
        var common = all[0].Folder;
        while (Path.GetDirectoryName(common) is { Length: > 0 } parent && !all.TrueForAll(IsBelowCommon))
            common = parent;
        return new(common, all);

        bool IsBelowCommon(CtfTrace chunk) =>
            !Path.GetRelativePath(common, chunk.Folder).StartsWith("..", StringComparison.Ordinal);
    }

    // A text beside a recording of perf with the same name was printed from that recording.
    private static IEnumerable<KernelTrace> FindFiles(HostSources folder)
    {
        var texts = folder
            .Files.Select(file => file.Path)
            .Where(file => folder.Listing.ContentOf(file) == OwnFormats.KernelText);
        var recordings = folder.Listing.Paths.Where(file =>
            Path.GetExtension(file) != ".old" && folder.Listing.ContentOfUnreadFile(file) == ForeignFormats.PerfData
        );
        return texts.Concat(recordings).DistinctBy(StemOf).Select(file => new KernelTrace(file, Chunks: []));
    }

    private static string StemOf(string file)
    {
        var stem = Path.GetFileNameWithoutExtension(file);
        return Path.GetExtension(file).Equals(".gz", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileNameWithoutExtension(stem)
            : stem;
    }

    /// <summary>Names each host after the first file or folder on its path that no other host's path has.</summary>
    private static List<KernelTrace> NameHosts(string root, List<KernelTrace> traces)
    {
        var paths = traces.ConvertAll(trace =>
            Path.GetRelativePath(root, trace.Path).Split(Path.DirectorySeparatorChar)
        );
        var usedNames = new HashSet<string>();
        var named = new List<KernelTrace>();
        foreach (var (trace, parts) in traces.Zip(paths))
        {
            var depth = 1;
            while (depth < parts.Length && paths.Count(other => other.Take(depth).SequenceEqual(parts[..depth])) > 1)
                depth++;

            var own = Path.Combine([root, .. parts[..depth]]);
            var name = File.Exists(own) ? StemOf(own) : Path.GetFileName(Path.GetFullPath(own));
            while (!usedNames.Add(name))
                name += "+";
            named.Add(trace with { Host = name, Folder = File.Exists(own) ? Path.GetDirectoryName(own)! : own });
        }

        return named;
    }
}
