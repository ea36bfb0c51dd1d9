using System.Text;

namespace CompDse;

/// <summary>
/// Writes an output that is one file. The file begins with a mark, by which a later run knows that it may replace it.
/// </summary>
internal static class SingleFile
{
    /// <summary>Throws unless the path is free, or holds a file that is empty or begins with the mark.</summary>
    public static void CheckOutputPath(string path, string mark)
    {
        if (Directory.Exists(path))
            throw PathError(path, "this is a folder, but the output is a file. Choose another path.");
        if (!File.Exists(path))
            return;

        RefuseDevice(path);

        // An empty file has nothing to lose, and is how a CI pipeline offers a place for a summary.
        if (IsEmptyOrPipe(path))
            return;
        if (!StartsWith(path, mark))
        {
            throw PathError(
                path,
                "CompDse did not write this file, so it was left alone. Move it, or choose another path."
            );
        }
    }

    public static void RefuseDevice(string path)
    {
        // Unlike the rest of /dev, /dev/shm holds ordinary files.
        var fullPath = Path.GetFullPath(path);
        var isUnderDev = fullPath.StartsWith("/dev/", StringComparison.Ordinal);
        if (isUnderDev && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal))
            throw PathError(path, "this is a device, but the output is a file. Choose another path.");
    }

    /// <summary>
    /// Whether a file has no length. Such a file must not be opened, since opening a pipe would block.
    /// </summary>
    public static bool IsEmptyOrPipe(string path) => new FileInfo(path) is { Length: 0, LinkTarget: null };

    public static void Write(string path, string mark, string text) =>
        Write(path, mark, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// Writes the file under a temporary name and then renames it, so that it is never seen half written.
    /// </summary>
    public static void Write(string path, string mark, Action<Stream> write)
    {
        CheckOutputPath(path, mark);

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Directory.CreateDirectory(folder);
        var staged = Path.Combine(folder, $".compdse-{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(staged, FileMode.CreateNew))
                write(stream);
            File.Move(staged, path, overwrite: true);
        }
        finally
        {
            File.Delete(staged);
        }
    }

    private static bool StartsWith(string path, string mark)
    {
        using var text = new StreamReader(path);
        var start = new char[mark.Length];
        var count = text.ReadBlock(start);
        return start.AsSpan(0, count).SequenceEqual(mark);
    }

    private static CompDseException PathError(string path, string message) =>
        new(ErrorCode.ForeignFile, message, new Location(path));
}
