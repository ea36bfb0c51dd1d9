using System.Text;

namespace CompDse;

/// <summary>
/// An output that is one file. It begins with a mark, by which a later run knows that it may replace it.
/// </summary>
internal static class SingleFile
{
    /// <summary>An empty file has nothing to lose, and is how a pipeline offers a place for a summary.</summary>
    public static void RequireRoom(string path, string mark)
    {
        if (Directory.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a folder, but the output is a file. Choose another path.",
                new(path)
            );
        }
        if (!File.Exists(path))
            return;

        // A pipe has no length either, and must not be read.
        RefuseDevice(path);
        if (new FileInfo(path) is { Length: 0, LinkTarget: null })
            return;

        var start = new char[mark.Length];
        using var text = new StreamReader(path);
        if (!start.AsSpan(0, text.ReadBlock(start)).SequenceEqual(mark))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "CompDse did not write this file, so it was left alone. Move it, or choose another path.",
                new(path)
            );
        }
    }

    public static void RefuseDevice(string path)
    {
        if (
            Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            && !Path.GetFullPath(path).StartsWith("/dev/shm/", StringComparison.Ordinal)
        )
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a device, but the output is a file. Choose another path.",
                new(path)
            );
        }
    }

    public static void Write(string path, string mark, string text) =>
        Write(path, mark, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, string mark, Action<Stream> write)
    {
        RequireRoom(path, mark);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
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
}
