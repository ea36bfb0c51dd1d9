namespace CompDse;

/// <summary>Tells what a folder is, for a command that was given another kind of folder than it needs.</summary>
internal static class FolderFormats
{
    /// <summary>A folder with more files than this is hardly a recording that lacks only a conversion.</summary>
    private const int MostFilesExamined = 200;

    public static readonly FileFormat Model = Folder("a derived model", "Give it to 'compdse simulate'.");

    public static readonly FileFormat CtfSession = Folder(
        "the CTF trace of one host",
        "Move it into TRACES/<mode>/<host>/, and derive a model with 'compdse derive TRACES -o MODEL'."
    );

    public static readonly FileFormat Traces = Folder(
        "a folder of traces",
        "Derive a model from it with 'compdse derive TRACES -o MODEL'."
    );

    /// <returns>Null if the folder is none of these.</returns>
    public static FileFormat? Of(string folder)
    {
        if (File.Exists(Path.Combine(folder, ModelOutline.FileName)))
            return Model;
        if (IsCtfSession(folder))
            return CtfSession;

        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var hosts = Directory
            .EnumerateDirectories(folder, "*", options)
            .SelectMany(mode => Directory.EnumerateDirectories(mode, "*", options));
        return hosts.Any(host => Directory.EnumerateFiles(host, "execution.*", options).Any() || IsCtfSession(host))
            ? Traces
            : null;
    }

    /// <summary>Whether a folder is a CTF trace, or a session as LTTng lays it out.</summary>
    public static bool IsCtfSession(string folder) =>
        HasMetadata(folder)
        || HasMetadata(Path.Combine(folder, "kernel"))
        || Directory.Exists(Path.Combine(folder, "ust", "uid"))
        || Directory.Exists(Path.Combine(folder, "ust", "pid"));

    /// <summary>The files of a folder whose formats CompDse knows and does not read.</summary>
    public static IEnumerable<(string Path, FileFormat Format)> ForeignFiles(string folder)
    {
        var files = Directory
            .EnumerateFiles(folder)
            .Where(file => Path.GetFileName(file) is not ['.', ..])
            .Order(StringComparer.Ordinal);
        foreach (var file in files.Take(MostFilesExamined))
        {
            if (OfOtherFile(file) is { IsRead: false } format)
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
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or CompDseException)
        {
            // perf lets only root read its recordings.
            return Path.GetFileName(file) == "perf.data" ? ForeignFormats.PerfData : null;
        }
    }

    private static FileFormat Folder(string name, string advice) => new(name, advice, _ => false) { IsRead = true };

    private static bool HasMetadata(string folder) =>
        OfOtherFile(Path.Combine(folder, "metadata")) == OwnFormats.CtfMetadata;
}
