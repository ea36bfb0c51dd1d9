namespace CompDse;

/// <summary>Tells what a folder is, for a command that was given another kind of folder than it needs.</summary>
internal static class FolderFormats
{
    /// <summary>A folder with more files than this is hardly a recording that lacks only a conversion.</summary>
    private const int MostFilesExamined = 200;

    public static readonly FileFormat Model = StoredModelImporter.ModelFolder;

    public static readonly FileFormat CtfSession = FileFormat.OfFolder(
        "the CTF trace of one host",
        "'compdse derive TRACE -o MODEL' takes a trace of ROS 2 or of the kernel's scheduler as it is. "
            + "Move a trace of other trace points into TRACES/<mode>/<host>/, and derive from TRACES."
    );

    public static readonly FileFormat Traces = FileFormat.OfFolder(
        "a folder of traces",
        "Derive a model from it with 'compdse derive TRACES -o MODEL'."
    );

    /// <returns>The folder's format, or null if it holds neither a model nor traces.</returns>
    public static FileFormat? Of(string folder)
    {
        if (File.Exists(Path.Combine(folder, ModelOutline.FileName)))
            return Model;
        if (IsCtfSession(folder))
            return CtfSession;

        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        foreach (var modeFolder in Directory.EnumerateDirectories(folder, "*", options))
        {
            // The sessions of several hosts may lie side by side.
            if (IsCtfSession(modeFolder))
                return Traces;

            foreach (var hostFolder in Directory.EnumerateDirectories(modeFolder, "*", options))
            {
                var hasExecutionTrace = Directory.EnumerateFiles(hostFolder, "execution.*", options).Any();
                if (hasExecutionTrace || IsCtfSession(hostFolder))
                    return Traces;
            }
        }

        return null;
    }

    /// <summary>Whether a folder is a CTF trace, or a session as LTTng lays it out.</summary>
    public static bool IsCtfSession(string folder) =>
        HasMetadata(folder)
        || HasMetadata(Path.Combine(folder, "kernel"))
        || Directory.Exists(Path.Combine(folder, "ust", "uid"))
        || Directory.Exists(Path.Combine(folder, "ust", "pid"));

    /// <summary>The files of a folder whose formats CompDse knows, and does not read in a folder.</summary>
    public static IEnumerable<(string Path, FileFormat Format)> ForeignFiles(string folder)
    {
        var visibleFiles = Directory.EnumerateFiles(folder).Where(file => !Path.GetFileName(file).StartsWith('.'));
        foreach (var file in visibleFiles.Order(StringComparer.Ordinal).Take(MostFilesExamined))
        {
            var format = OfOtherFile(file);
            if (format is not null && !MayBeReadInAFolder(format))
                yield return (file, format);
        }
    }

    /// <summary>The format of a file that nobody has asked to read, and that must therefore cause no error.</summary>
    public static FileFormat? OfOtherFile(string file)
    {
        try
        {
            // A named pipe has no length, and opening it would wait for a writer.
            return new FileInfo(file).Length == 0 ? null : FileFormats.OfFile(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CompDseException)
        {
            // A recording of perf is often readable only by root, so it is known by its name.
            return Path.GetFileName(file) == "perf.data" ? ForeignFormats.PerfData : null;
        }
    }

    private static bool MayBeReadInAFolder(FileFormat format) =>
        format.IsRead && format != OwnFormats.Btf && !ArchiveFormats.All.Contains(format);

    private static bool HasMetadata(string folder) =>
        OfOtherFile(Path.Combine(folder, "metadata")) == OwnFormats.CtfMetadata;
}
