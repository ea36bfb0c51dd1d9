using System.Globalization;

namespace CompDse.Recorder;

/// <summary>
/// Reads the small text files of /proc and /sys. Kernels differ in the files that they have, and a process's files go
/// when it does.
/// </summary>
internal static class KernelFile
{
    /// <returns>One of the numbers in the file's first line, or null if there is no such file or number.</returns>
    public static long? Number(string path, int index = 0)
    {
        var field = Lines(path).FirstOrDefault()?.Split('\t').ElementAtOrDefault(index);
        return long.TryParse(field, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <returns>The value of the first line of the form <c>key: value</c>, or null.</returns>
    public static string? Entry(string path, string key)
    {
        foreach (var line in Lines(path))
        {
            var parts = line.Split(':', 2, StringSplitOptions.TrimEntries);
            if (parts[0] == key)
                return parts[^1];
        }

        return null;
    }

    /// <returns>The file's text, or null if it cannot be read.</returns>
    public static string? Text(string path) => Attempt(() => File.Exists(path) ? File.ReadAllText(path) : null);

    /// <returns>What a symbolic link points to, or null if it cannot be read.</returns>
    public static string? LinkTarget(string path) => Attempt(() => new FileInfo(path).LinkTarget);

    public static bool CanList(string folder) => Attempt(() => Directory.GetFileSystemEntries(folder)) is not null;

    /// <summary>The names in a folder that are numbers, such as the ids of processes, in ascending order.</summary>
    public static IEnumerable<int> NumberedEntries(string folder)
    {
        var paths = Attempt(() => Directory.GetFileSystemEntries(folder)) ?? [];
        var names = paths.Select(path => Path.GetFileName(path)).Where(name => name.All(char.IsAsciiDigit));
        return names.Select(name => int.Parse(name, CultureInfo.InvariantCulture)).Order();
    }

    private static string[] Lines(string path) => Text(path)?.Split('\n') ?? [];

    private static T? Attempt<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
